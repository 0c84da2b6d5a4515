import inspect

from trilattice import pricing

from . import functions, visits_at_top


def taking(risk, product, **renamed):
    """`risk` of `product`, as a function whose signature has the product's keywords."""

    def call(**keywords):
        try:
            return risk(**{"function": product} | keywords)
        except ValueError as error:
            # Any valid term can put the price out of reach.
            if not str(error).startswith(("no vol gives", "at maturity 0")):
                raise

    parameters = inspect.signature(product).parameters.values()
    listed = [it.replace(name=renamed.get(it.name, it.name)) for it in parameters]
    listed.append(listed[0].replace(name="function", default=product))
    call.__signature__, call.__name__ = inspect.Signature(listed), risk.__name__
    call.__qualname__ = f"{risk.__name__} of {product.__name__}"
    return call


PRODUCTS = [it for it in functions(pricing) if it not in (pricing.greeks, pricing.implied_vol)]
RISKS = [
    *(taking(pricing.greeks, it) for it in PRODUCTS if it is not pricing.occupation),
    taking(pricing.implied_vol, pricing.american, vol="price"),
    taking(pricing.implied_vol, pricing.bermudan, vol="price"),
]
GOOD = {
    **{"spot": 100, "strike": 100, "rate": 0.05, "vol": 0.2, "maturity": 1, "depth": 4},
    **{"barrier": 120, "kind": "up-out", "payoff": visits_at_top},
    **{"window": 0.25, "side": "up", "knockout_rate": 5, "alpha": 0.5, "coupon": 8},
    **{"lower": 80, "upper": 120, "dates": 4, "price": 10, "times": [1, 2], "values": [0.1, 0.2]},
}
CALLS = [(PRODUCTS, {"depth": 4}), ([*PRODUCTS, *RISKS, pricing.Curve], {"tolerance": 0.5})]
BLAMED_FOR = {"dividend": "depth"}
