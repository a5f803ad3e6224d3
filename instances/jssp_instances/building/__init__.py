"""`ShopBuilder` and its checks, through which every shop is made."""
