from io import BytesIO

from PIL import Image


def picture(format="PNG", size=(30, 20), **options):
    buffer = BytesIO()
    Image.new(options.pop("mode", "RGB"), size).save(buffer, format, **options)
    return buffer.getvalue()
