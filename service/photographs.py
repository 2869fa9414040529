"""A photograph is decoded and written anew, so that nothing but its picture is kept."""

import io

from towerwatch import InputError

FORMATS = ("JPEG", "PNG", "WEBP")
MOST_PIXELS = 64_000_000
LONGEST_SIDE = 2560
QUALITY = 85


def reencoded(content: bytes) -> bytes:
    """An upright JPEG, without the camera's position or any other metadata."""
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=FORMATS) as image:
            image.draft("RGB", (LONGEST_SIDE, LONGEST_SIDE))  # a JPEG can be decoded smaller
            if image.width * image.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise InputError(f"the photograph has over {MOST_PIXELS // 10**6} megapixels") from None
    except Exception:  # each decoder fails in its own way
        raise InputError("the file is no whole JPEG, PNG or WebP photograph") from None
    plain, out = Image.new("RGB", upright.size, "white"), io.BytesIO()
    plain.paste(upright, mask=upright)
    plain.save(out, "JPEG", quality=QUALITY)
    return out.getvalue()
