"""Shops in JSON: paretoshop's own, and job-shop-lib's."""
