"""`predprey models`: the catalogue, and one model in full."""

from predprey.models.model_file import catalogue_names, load_model


def describe_catalogue() -> str:
    models = [load_model(name) for name in catalogue_names()]
    width = max(len(model.name) for model in models)
    return "\n".join(
        f"{model.name:{width}}  {model.title} ({', '.join(model.parameters)})" for model in models
    )


def describe_model(source: str) -> str:
    model = load_model(source)
    meanings = [f"  {name}: {text}" for name, text in model.meaning.items()]
    return "\n".join(
        [model.title, model.source, "", *(f"  {x}" for x in model.written), "", *meanings]
    )
