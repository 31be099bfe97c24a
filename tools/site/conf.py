"""Sphinx's settings."""

project = html_title = "ecglab"
extensions = ["myst_nb", "tools.site.tables"]

nb_execution_mode = "off"  # the pages show the stored outputs, which the tests check
nb_render_markdown_format = "myst"  # for the tables of claims
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
smartquotes = False  # it would turn a command's -- into a dash
highlight_language = "text"
suppress_warnings = [
    "misc.highlighting_failure"
]  # Pygments has no colours for csv; it is shown plain

mathjax_path = "mathjax/tex-chtml-full.js"
mathjax3_config = {"options": {"enableMenu": False}}  # the menu loads files that are left out

html_theme = "sphinx_book_theme"
html_static_path = ["static"]
html_css_files = ["site.css", "explorer.css"]
html_js_files = [("explorer.js", {"defer": "defer"})]
html_logo = html_favicon = "static/icon.svg"
html_copy_source = html_use_index = html_show_copyright = False
html_context = {"default_mode": "auto"}
html_theme_options = {
    "logo": {"text": "ecglab", "alt_text": ""},
    "use_download_button": False,
    "use_fullscreen_button": False,
    "navbar_persistent": [],  # or a second search box gets a bar of its own
    "footer_content_items": [],
    "search_bar_text": "Search the course",
    "show_prev_next": False,  # each lesson ends with these links
}
