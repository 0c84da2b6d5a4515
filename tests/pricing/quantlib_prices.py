"""QuantLib's formulas, called with this library's keywords, and seeded random contracts."""

import math
import random

import QuantLib as ql

TODAY = ql.Date(1, 1, 2030)
DAYS = 360
KINDS = {
    "up-out": ql.Barrier.UpOut,
    "up-in": ql.Barrier.UpIn,
    "down-out": ql.Barrier.DownOut,
    "down-in": ql.Barrier.DownIn,
}
ql.Settings.instance().evaluationDate = TODAY


def random_contract(seed):
    """Return a generator, and the keywords of a contract whose maturity is in whole days."""
    draw = random.Random(seed)
    vol = math.exp(draw.uniform(math.log(0.03), math.log(1.2)))
    maturity = 12 * round(math.exp(draw.uniform(0, 5))) / DAYS
    spot = draw.choice([1.3, 100, 4500])
    return draw, {
        "spot": spot,
        "strike": spot * math.exp(draw.gauss(0, vol * math.sqrt(maturity))),
        "rate": draw.uniform(-0.02, 0.12),
        "dividend": draw.choice([0, draw.uniform(-0.01, 0.1)]),
        "vol": vol,
        "maturity": maturity,
        "right": draw.choice(["call", "put"]),
    }


def process(terms):
    def flat(name):
        return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, terms[name], ql.Actual360()))

    vol = ql.BlackConstantVol(TODAY, ql.NullCalendar(), terms["vol"], ql.Actual360())
    spot = ql.QuoteHandle(ql.SimpleQuote(terms["spot"]))
    return ql.BlackScholesMertonProcess(
        spot, flat("dividend"), flat("rate"), ql.BlackVolTermStructureHandle(vol)
    )


def date(years):
    return TODAY + round(years * DAYS)


def right(terms):
    return ql.Option.Call if terms["right"] == "call" else ql.Option.Put


def vanilla(terms):
    payoff = ql.PlainVanillaPayoff(right(terms), terms["strike"])
    return payoff, ql.EuropeanExercise(date(terms["maturity"]))


def priced(option, engine):
    option.setPricingEngine(engine)
    return option.NPV()


def european(**terms):
    return priced(ql.VanillaOption(*vanilla(terms)), ql.AnalyticEuropeanEngine(process(terms)))


def american(finest=False, **terms):
    option = ql.VanillaOption(
        vanilla(terms)[0], ql.AmericanExercise(TODAY, date(terms["maturity"]))
    )
    scheme = ql.QdFpAmericanEngine.highPrecisionScheme()
    if finest:
        scheme = ql.QdFpLegendreTanhSinhScheme(101, 25, 40, 1e-11)
    return priced(option, ql.QdFpAmericanEngine(process(terms), scheme))


def barrier(**terms):
    option = ql.BarrierOption(
        KINDS[terms["kind"]], terms["barrier"], terms["rebate"], *vanilla(terms)
    )
    return priced(option, ql.AnalyticBarrierEngine(process(terms)))


def asian_option(average, terms):
    """The option on `fixings` dates from `maturity / fixings`, which must be whole days."""
    count, past = terms["fixings"], terms.get("past", ())
    dates = [date(terms["maturity"] * (i + 1) / count) for i in range(count)]
    running = math.prod(past) if average == ql.Average.Geometric else sum(past)
    return ql.DiscreteAveragingAsianOption(average, running, len(past), dates, *vanilla(terms))


def geometric_asian(**terms):
    if terms["fixings"] is None:
        option = ql.ContinuousAveragingAsianOption(ql.Average.Geometric, *vanilla(terms))
        return priced(option, ql.AnalyticContinuousGeometricAveragePriceAsianEngine(process(terms)))
    engine = ql.AnalyticDiscreteGeometricAveragePriceAsianEngine(process(terms))
    return priced(asian_option(ql.Average.Geometric, terms), engine)


def lookback(**terms):
    extremum = terms.get("extremum", terms["spot"])
    if terms["strike"] is not None:
        option = ql.ContinuousFixedLookbackOption(extremum, *vanilla(terms))
        return priced(option, ql.AnalyticContinuousFixedLookbackEngine(process(terms)))
    payoff, exercise = ql.FloatingTypePayoff(right(terms)), date(terms["maturity"])
    option = ql.ContinuousFloatingLookbackOption(extremum, payoff, ql.EuropeanExercise(exercise))
    return priced(option, ql.AnalyticContinuousFloatingLookbackEngine(process(terms)))
