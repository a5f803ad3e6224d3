"""The page's searches: what each is to find, its process, and adopting what it found."""
