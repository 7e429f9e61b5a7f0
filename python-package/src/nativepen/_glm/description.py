"""A fit in words."""

from nativepen._glm.model import GlmModel
from nativepen._printing import counted, describe_dropped, format_table, significant

_TIES = {"efron": "Efron's ties", "order": "ties by row order"}


def describe_model(fit: GlmModel) -> str:
    """Name the family, the penalty and the size of the data."""
    text = ("" if fit.relaxed is None else "relaxed ") + f"{_family(fit)} {_penalty(fit)}"
    if fit.outputs is not None:
        text += f" for {len(fit.outputs)} {'classes' if fit.family == 'multinomial' else 'responses'}"
    elif fit.classnames is not None:
        text += f" for y = {fit.classnames[1]}"
    rows = counted(fit.nobs, "row") + describe_dropped(fit.dropped)
    return f"{text[0].upper()}{text[1:]}: {rows}, {counted(len(fit.columns), 'column')}"


def describe_path(fit: GlmModel) -> str:
    """Tabulate the fits under the model's name."""
    cells = {"Df": [str(count) for count in fit.df], "%Dev": _percentages(fit)}
    if fit.relaxed is not None:
        refits = dict(zip(fit.relaxed.lambda_, _percentages(fit.relaxed), strict=True))
        cells["%Dev R"] = [refits.get(strength, "") for strength in fit.lambda_]
    cells["Lambda"] = significant(fit.lambda_.tolist())
    note = "" if fit.convex_min is None else f"\n\nFits from {fit.convex_min} on may not be locally convex."
    return f"{describe_model(fit)}\n\n{format_table([str(step) for step in range(len(fit.lambda_))], cells)}{note}"


def _percentages(fit: GlmModel) -> list[str]:
    return [f"{100 * ratio:z.2f}" for ratio in fit.dev_ratio]


def _family(fit: GlmModel) -> str:
    if fit.family == "cox":
        return ("stratified Cox" if fit.stratified else "Cox") + _in_brackets(_TIES.get(str(fit.cox_ties)))
    details = _in_brackets(fit.link and f"{fit.link} link", None if fit.theta is None else f"theta = {fit.theta:g}")
    return ("grouped " if fit.type_multinomial == "grouped" else "") + fit.family + details


def _penalty(fit: GlmModel) -> str:
    penalty = {"adaptive": "adaptive lasso"}.get(fit.penalty, fit.penalty)
    if fit.alpha < 1:
        penalty = penalty.replace("lasso", "elastic net" if fit.alpha else "ridge")
    settings = {"alpha": fit.alpha if 0 < fit.alpha < 1 else None, "gamma": fit.gamma, "tau": fit.tau}
    return penalty + _in_brackets(*(f"{name} = {value:g}" for name, value in settings.items() if value is not None))


def _in_brackets(*details: str | None) -> str:
    text = ", ".join(filter(None, details))
    return f" ({text})" if text else ""
