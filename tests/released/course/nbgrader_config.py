c = get_config()

from ecglab.course.plugins import configure

configure(c, __file__)

c.CourseDirectory.course_id = "ecglab"
c.Execute.timeout = 120  # s: a cell that takes longer is stopped
