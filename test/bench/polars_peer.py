# A peer: python polars_peer.py inspect|run FILE OUT
# For `run` it does the work that duckdb.js does. For `inspect` it gives only the figures that `inspect` does.
# The queries of all columns are one plan, which Polars shares among its threads.
import os
import sys

import polars as pl

job, file, out = sys.argv[1:]
table = pl.scan_csv(file, try_parse_dates=True)
schema = table.collect_schema()
numbers = [name for name in schema if schema[name] not in (pl.String, pl.Boolean)]


def values_of(name):
    return pl.col(name).to_physical().cast(pl.Float64)


def measure(table, figures_of):
    queries = [pl.col(name).count().alias(f"{name} count") for name in schema]
    for name in numbers:
        figures = figures_of(values_of(name)).items()
        queries += [query.alias(f"{name} {figure}") for figure, query in figures]
    return table.select(queries).collect(engine="streaming" if job == "inspect" else "auto").row(0, named=True)


def summary(values):
    return {"min": values.min(), "max": values.max(), "mean": values.mean(), "sd": values.std()}


def description(values):
    quantiles = {share: values.quantile(share) for share in (0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99)}
    shape = {"skewness": values.skew(), "kurtosis": values.kurtosis(), "distinct": values.n_unique()}
    return summary(values) | quantiles | shape


def run():
    os.makedirs(out, exist_ok=True)
    data = table.collect()
    data.write_csv(f"{out}/cleaned.csv")
    found = measure(data.lazy(), description)
    for name in schema:
        data.select(pl.col(name).to_physical()).write_csv(f"{out}/{name}.txt")
        if name not in numbers:
            data.group_by(name).len().top_k(20, by="len")
            continue
        count, least, most, low, high = (found[f"{name} {each}"] for each in ("count", "min", "max", 0.25, 0.75))
        width = max(2 * (high - low) / count ** (1 / 3), (most - least) / 1000)
        data.group_by(((values_of(name) - least) / width).floor()).len()


run() if job == "run" else measure(table, summary)
