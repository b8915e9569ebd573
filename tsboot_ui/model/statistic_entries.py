"""The catalog's statistics."""

from tsboot_core.limits import MAX_VALUES
from tsboot_ui.model.entries import Alternatives, Entry, NumberField

_LAG = NumberField("lag", "Lag", 1, 1, 10_000, 1, "How many steps apart the two values are.")

WINDOW = (
    NumberField("window", "Window length", None, 2, MAX_VALUES, 1, "How many values go into one window."),
    NumberField("step", "Window step", None, 1, MAX_VALUES, 1, "How far each window starts after the last."),
)

ADDED_UP = {
    "returns": "Returns (0.01 is 1%)",
    "percent_returns": "Returns in per cent",
    "log_returns": "Log returns",
    "changes": "Amounts or changes, to add up",
}

STATISTICS = {
    "mean": Entry("Mean", "The long-run average.", "Mean"),
    "median": Entry("Median", "The middle value, which extremes do not move.", "Median"),
    "quantile": Entry(
        "Quantile",
        "The value that a given share of the series stays below.",
        "Quantile",
        (
            NumberField(
                "q", "Share below", 0.9, 0.001, 0.999, 0.05, "0.9 is the value exceeded one time in ten."
            ),
        ),
    ),
    "trimmed_mean": Entry(
        "Trimmed mean",
        "The average without the highest and lowest values.",
        "TrimmedMean",
        (NumberField("share", "Share cut from each end", 0.1, 0.0, 0.49, 0.05),),
    ),
    "standard_deviation": Entry(
        "Standard deviation", "The typical distance from the mean, in the data's units.", "StandardDeviation"
    ),
    "variance": Entry("Variance", "The average squared distance from the mean.", "Variance"),
    "skewness": Entry("Skewness", "How lopsided the values are: above 0 for a long upper tail.", "Skewness"),
    "share_above": Entry(
        "Share of time above",
        "How often the series is above a value that you give.",
        "ShareAbove",
        (NumberField("threshold", "Above this value", 0.0, -1e15, 1e15, 1.0, "In the units of the series."),),
    ),
    "sharpe_ratio": Entry(
        "Sharpe ratio",
        "The average return for each unit of risk, over a year if the series has dates.",
        "SharpeRatio",
        (
            NumberField(
                "risk_free",
                "Risk-free return a year",
                0.0,
                -1e6,
                1e6,
                0.01,
                "In the units of the returns: 0.03 is 3% if they are shares, as the Returns step makes them.",
            ),
            NumberField(
                "periods_per_year",
                "Values in a year",
                None,
                0.001,
                1e12,
                1.0,
                "Left empty, it comes from the dates: 252 for working days, 12 for months.",
            ),
        ),
    ),
    "max_drawdown": Entry(
        "Worst drawdown",
        "The deepest fall from an earlier peak, for a series of returns.",
        "MaxDrawdown",
        (Alternatives("of", "The values are", dict([(None, "Decided for you"), *ADDED_UP.items()])),),
    ),
    "expected_shortfall": Entry(
        "Expected shortfall",
        "The average of the worst values.",
        "ExpectedShortfall",
        (
            NumberField(
                "share", "Share that is worst", 0.05, 0.001, 0.5, 0.01, "0.05 is one value in twenty."
            ),
            Alternatives("tail", "The worst values are", {"lower": "The lowest", "upper": "The highest"}),
        ),
    ),
    "autocorrelation": Entry(
        "Autocorrelation",
        "How closely a value follows an earlier one, from −1 to 1.",
        "Autocorrelation",
        (_LAG, *WINDOW),
    ),
    "autocovariance": Entry(
        "Autocovariance",
        "The autocorrelation times the variance.",
        "Autocovariance",
        (NumberField("lag", "Lag", 1, 0, 10_000, 1, _LAG.help), *WINDOW),
    ),
    "ar_coefficient": Entry(
        "Autoregression coefficient",
        "The weight of one past value in predicting the next.",
        "ARCoefficient",
        (
            NumberField("order", "Past values in the model", 1, 1, 50, 1),
            NumberField("index", "Steps back", 1, 1, 50, 1, "Which of the model's coefficients to report."),
            *WINDOW,
        ),
    ),
    "spectral_density": Entry(
        "Spectral density",
        "How strong the cycles of one frequency are.",
        "SpectralDensity",
        (
            NumberField("frequency", "Cycles per step", 0.1, 0.0, 0.5, 0.01, "0.1 is a cycle of ten steps."),
            *WINDOW,
        ),
    ),
    "correlation": Entry(
        "Correlation of two columns", "How closely two series move together.", "Correlation"
    ),
    "ratio_of_means": Entry(
        "Ratio of two averages",
        "One column's average over another's, such as sales per visit.",
        "RatioOfMeans",
    ),
    "proportion": Entry("Proportion", "How often a category, or a run of categories, occurs.", "Proportion"),
}
