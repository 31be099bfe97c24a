"""The links that open a lesson on somebody else's computer."""


def links(repository: str, notebook: str) -> dict[str, str]:
    """Each service's link to a file in notebooks/. There are none without an address."""
    if not repository:
        return {}
    name = repository.removeprefix("https://github.com/")
    return {
        "Binder": f"https://mybinder.org/v2/gh/{name}/main?urlpath=lab/tree/notebooks/{notebook}",
        "Colab": f"https://colab.research.google.com/github/{name}/blob/main/notebooks/{notebook}",
    }
