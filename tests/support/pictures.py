"""Pictures as a phone would send them."""

import io

from PIL import Image


def photograph(form="JPEG", size=(400, 300), mode="RGB", **options):
    """White on its left half, and black on its right."""
    image, out = Image.new(mode, size), io.BytesIO()
    image.paste("white", (0, 0, size[0] // 2, size[1]))
    image.save(out, form, **options)
    return out.getvalue()
