"""Cross-validated logistic regressions of scikit-learn's breast-cancer data, beside glmnet's on the same folds.

Usage: python demo.py OUTPUT_FOLDER
"""

import argparse
import io
import shutil
import subprocess
import time
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from sklearn.datasets import load_breast_cancer

from nativepen import CVPenGLMFit, cv_penglm, nativepen_info, penglm

# Both programs get a tight threshold, since at the default their answers are only near the optimum.
THRESH = 1e-12
LAMBDA_MIN_RATIO = 1e-3
GLMNET_SCRIPT = f"""
data <- read.csv(file("stdin"), check.names = FALSE)
x <- as.matrix(data[setdiff(names(data), c("y", "fold"))])
accuracy <- list(thresh = {THRESH}, maxit = 1e7)
if ("control" %in% names(formals(glmnet::glmnet))) accuracy <- list(control = accuracy)
settings <- list(family = "binomial", foldid = data$fold, lambda.min.ratio = {LAMBDA_MIN_RATIO})
cv <- do.call(glmnet::cv.glmnet, c(list(x, data$y), settings, accuracy))
at <- cv$index["1se", 1]
values <- c(lambda_min = cv$lambda.min, lambda_1se = cv$lambda.1se, cvm = cv$cvm[at], cvsd = cv$cvsd[at], coef(cv)[, 1])
write.csv(data.frame(glmnet = values))
"""


def main() -> None:
    """Fit, compare and draw."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="where to write the plots")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)

    info = nativepen_info()
    print(f"nativepen {info['version']}; instruction set: {info['instruction_set']}; threads: {info['threads']}")
    x, target = load_breast_cancer(return_X_y=True, as_frame=True)
    y = target.map({0: "malignant", 1: "benign"})

    start = time.perf_counter()
    lasso = cv_penglm(x, y, family="binomial", lambda_min_ratio=LAMBDA_MIN_RATIO, thresh=THRESH, seed=1)
    print(f"\n{lasso}\n\nFitted in {time.perf_counter() - start:.2f} s.")
    print(f"\nBeside cv.glmnet on the same folds, at lambda_1se:\n{beside_glmnet(lasso, x, y)}")

    mcp = cv_penglm(x, y, family="binomial", penalty="MCP", lambda_min_ratio=0.01, foldid=lasso.foldid)
    print(f"\n{mcp}\n\n{mcp.summary(x=x, y=y)}\n")

    # The measurements' units differ by a factor of 100,000, so paths are drawn per standard deviation.
    scores = (x - x.mean()) / x.std(ddof=0)
    for name, cv in (("Lasso", lasso), ("MCP", mcp)):
        figure = Figure(figsize=(12, 5), layout="constrained")
        figure.suptitle(f"{name}: log-odds that a breast tumour is malignant")
        left, right = figure.subplots(1, 2)
        cv.plot(ax=left)
        path = penglm(scores, y, family="binomial", penalty=cv.fit.penalty, lambda_=cv.lambda_)
        path.plot(label=True, ax=right).set_ylabel("Coefficient per standard deviation")
        file = folder / f"python-{name.lower()}.png"
        figure.savefig(file, dpi=130)
        print(f"Wrote {file}")


def beside_glmnet(cv: CVPenGLMFit, x: pd.DataFrame, y: pd.Series) -> str:
    """Tabulate the choices and non-zero coefficients of both programs, or say why glmnet could not run."""
    if shutil.which("Rscript") is None:
        return "Skipped, because Rscript was not found."
    data = x.assign(y=y, fold=cv.foldid + 1).to_csv(index=False)
    finished = subprocess.run(["Rscript", "-e", GLMNET_SCRIPT], input=data, capture_output=True, text=True)
    if finished.returncode != 0:
        return f"Skipped, because R said:\n{finished.stderr}"

    at = cv.index[1]
    choices = {"lambda_min": cv.lambda_min, "lambda_1se": cv.lambda_1se, "cvm": cv.cvm[at], "cvsd": cv.cvsd[at]}
    table = pd.read_csv(io.StringIO(finished.stdout), index_col=0)
    table.insert(0, "nativepen", pd.concat([pd.Series(choices), cv.coef().iloc[:, 0]]))
    return table[(table != 0).any(axis=1)].to_string(float_format="{:.6g}".format)


if __name__ == "__main__":
    main()
