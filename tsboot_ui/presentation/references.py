"""The works that the methods paragraph may cite, and which method rests on which."""

WORKS = {
    "Beran 1987": (
        "Beran, R. (1987). Prepivoting to reduce level error of confidence sets. Biometrika 74, 457–468."
    ),
    "Bühlmann 1997": "Bühlmann, P. (1997). Sieve bootstrap for time series. Bernoulli 3, 123–148.",
    "Bühlmann 2002": "Bühlmann, P. (2002). Bootstraps for time series. Statistical Science 17, 52–72.",
    "Bühlmann and Künsch 1994": (
        "Bühlmann, P. and Künsch, H. R. (1994). Block length selection in the bootstrap for time series. "
        "Research Report 72, Seminar für Statistik, ETH Zürich."
    ),
    "Bühlmann and Wyner 1999": "Bühlmann, P. and Wyner, A. J. (1999). Variable length Markov chains. "
    "Annals of Statistics 27, 480–513.",
    "Carlstein 1986": (
        "Carlstein, E. (1986). The use of subseries values for estimating the variance of a general "
        "statistic from a stationary sequence. Annals of Statistics 14, 1171–1179."
    ),
    "Carlstein and others 1998": (
        "Carlstein, E., Do, K.-A., Hall, P., Hesterberg, T. and Künsch, H. R. (1998). Matched-block "
        "bootstrap for dependent data. Bernoulli 4, 305–328."
    ),
    "Davison and Hinkley 1997": "Davison, A. C. and Hinkley, D. V. (1997). Bootstrap Methods and Their "
    "Application. Cambridge University Press.",
    "Efron 1979": (
        "Efron, B. (1979). Bootstrap methods: another look at the jackknife. Annals of Statistics 7, 1–26."
    ),
    "Efron 1987": (
        "Efron, B. (1987). Better bootstrap confidence intervals. Journal of the American Statistical "
        "Association 82, 171–185."
    ),
    "Franke and Härdle 1992": "Franke, J. and Härdle, W. (1992). On bootstrapping kernel spectral estimates. "
    "Annals of Statistics 20, 121–145.",
    "Götze and Künsch 1996": "Götze, F. and Künsch, H. R. (1996). Second-order correctness of the blockwise "
    "bootstrap for stationary observations. Annals of Statistics 24, 1914–1933.",
    "Hall, Horowitz and Jing 1995": (
        "Hall, P., Horowitz, J. L. and Jing, B.-Y. (1995). On blocking rules for the bootstrap with "
        "dependent data. Biometrika 82, 561–574."
    ),
    "Kreiss and Franke 1992": "Kreiss, J.-P. and Franke, J. (1992). Bootstrapping stationary autoregressive "
    "moving-average models. Journal of Time Series Analysis 13, 297–317.",
    "Künsch 1989": (
        "Künsch, H. R. (1989). The jackknife and the bootstrap for general stationary observations. "
        "Annals of Statistics 17, 1217–1241."
    ),
    "Lahiri, Furukawa and Lee 2007": (
        "Lahiri, S. N., Furukawa, K. and Lee, Y.-D. (2007). A nonparametric plug-in rule for selecting "
        "optimal block lengths for block bootstrap methods. Statistical Methodology 4, 292–321."
    ),
    "Paparoditis 1996": (
        "Paparoditis, E. (1996). Bootstrapping autoregressive and moving average parameter estimates of "
        "infinite order vector autoregressive processes. Journal of Multivariate Analysis 57, 277–296."
    ),
    "Paparoditis and Politis 2001": "Paparoditis, E. and Politis, D. N. (2001). Tapered block bootstrap. "
    "Biometrika 88, 1105–1119.",
    "Paparoditis and Politis 2002": (
        "Paparoditis, E. and Politis, D. N. (2002). The local bootstrap for Markov processes. Journal of "
        "Statistical Planning and Inference 108, 301–328."
    ),
    "Peifer and others 2005": (
        "Peifer, M., Schelter, B., Guschlbauer, B., Hellwig, B., Lücking, C. H. and Timmer, J. (2005). On "
        "studentising and blocklength selection for the bootstrap on time series. Biometrical Journal 47, "
        "346–357."
    ),
    "Politis 1991": "Politis, D. N. (1991). Applications of resampling schemes for stationary time series. "
    "Technical Report 91-13, Department of Statistics, Purdue University.",
    "Politis and Romano 1991": (
        "Politis, D. N. and Romano, J. P. (1991). A circular block-resampling procedure for stationary "
        "data. Technical Report 370, Department of Statistics, Stanford University."
    ),
    "Politis and Romano 1994": (
        "Politis, D. N. and Romano, J. P. (1994). The stationary bootstrap. Journal of the American "
        "Statistical Association 89, 1303–1313."
    ),
    "Politis and White 2004": "Politis, D. N. and White, H. (2004). Automatic block-length selection for the "
    "dependent bootstrap. Econometric Reviews 23, 53–70.",
    "Politis, Romano and Wolf 1999": (
        "Politis, D. N., Romano, J. P. and Wolf, M. (1999). Subsampling. Springer."
    ),
    "Shao 2010": "Shao, X. (2010). The dependent wild bootstrap. Journal of the American Statistical "
    "Association 105, 218–235.",
}

# The keys of these three are the catalog's.
FOR_SCHEME = {
    "iid": "Efron 1979",
    "moving": "Künsch 1989",
    "circular": "Politis and Romano 1991",
    "nonoverlapping": "Carlstein 1986",
    "stationary": "Politis and Romano 1994",
    "tapered": "Paparoditis and Politis 2001",
    "correlated_weights": "Bühlmann and Künsch 1994",
    "dependent_wild": "Shao 2010",
    "matched_blocks": "Carlstein and others 1998",
    "subsampling": "Politis, Romano and Wolf 1999",
    "jackknife": "Künsch 1989",
    "ar_sieve": "Bühlmann 1997",
    "post_blackened": "Davison and Hinkley 1997",
    "arma_residual": "Kreiss and Franke 1992",
    "nonlinear_ar": "Politis 1991",
    "markov_local": "Paparoditis and Politis 2002",
    "var_sieve": "Paparoditis 1996",
    "frequency_domain": "Franke and Härdle 1992",
    "gaussian_process": "Politis 1991",
    "vlmc_sieve": "Bühlmann and Wyner 1999",
}
FOR_INTERVAL = {
    "symmetric_t": "Götze and Künsch 1996",
    "studentized": "Peifer and others 2005",
    "bca": "Efron 1987",
    "calibrated": "Beran 1987",
}
FOR_SELECTOR = {
    "buhlmann_kunsch": "Bühlmann and Künsch 1994",
    "politis_white": "Politis and White 2004",
    "envelope": "Peifer and others 2005",
    "hall_horowitz_jing": "Hall, Horowitz and Jing 1995",
    "nppi": "Lahiri, Furukawa and Lee 2007",
    "politis": "Politis 1991",
}
