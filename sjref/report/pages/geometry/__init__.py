"""What a picture is made from. It is exact until it is in pixels, so no size of number breaks it."""
