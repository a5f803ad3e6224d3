"""Shops in JSON: paretoshop's own, and job-shop-lib's.

No schema library such as msgspec reads them. A key goes by many names, a value has several shapes,
a key that is left over gets a warning, and the checks are `ShopBuilder`'s, as for any other format.
"""
