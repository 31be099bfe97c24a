"""Every diagram shows as a picture, and describes itself in words."""

import base64
import io

import numpy as np
import pytest
from PIL import Image

from ecgcourse import diagrams


@pytest.mark.parametrize("name", diagrams.__all__)
def test_a_diagram_is_a_picture_with_a_written_text_alternative(name):
    diagram = getattr(diagrams, name)()
    data, metadata = diagram._repr_mimebundle_()
    picture = Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
    assert picture.width == 2 * metadata["image/png"]["width"]
    assert np.mean(np.asarray(picture.convert("L")) < 200) > 0.005, "The picture is blank."
    alt = metadata["image/png"]["alt"]
    assert alt == diagram.alt and len(alt.split()) >= 20 and alt.endswith(".")
    assert "$" not in alt, "A screen reader cannot read LaTeX."
