"""Writes one known picture in every layout that Pillow, libtiff, libjpeg and libwebp offer:  layouts.py FOLDER

FOLDER/cases.json says, for each file, what it should be read as, or the words with which it should be refused. The
reference is Pillow's reading, upright and over black. Where Pillow has none, or clips, it is the picture itself.
"""
import io
import itertools
import json
import os
import struct
import subprocess
import sys
import warnings
import zlib

import numpy as np
import tifffile
from PIL import Image, ImageOps

warnings.simplefilter("ignore")
os.chdir(sys.argv[1])
cases = []

# The sides are odd, so that rows, blocks and tiles all need padding. No turn or mirror image resembles it.
WIDTH, HEIGHT = 53, 37
y, x = np.mgrid[:HEIGHT, :WIDTH]
known = np.dstack([x * 255 / (WIDTH - 1), 40 + y * 5, 128 + 80 * np.sin((x + 2 * y) / 9)])
known[4:14, 6:20] = known[4:14, 6:20] * 0.7
known = known.round().astype(np.uint8)
opacity = np.clip(x * 6 + y, 0, 255).astype(np.uint8)
colour = Image.fromarray(known)
grey = np.asarray(colour.convert("L"))
colour.save("source.ppm")
colour.convert("L").save("source.pgm")

# Tolerances are in levels of 255. A JPEG decoder may round its transform, and need not interpolate its chroma.
EXACT, LOSSY = 1, 3


def over_black(image):
    rgba = np.asarray(ImageOps.exif_transpose(image).convert("RGBA"), float)
    return rgba[..., :3] * rgba[..., 3:] / 255


def reads(name, reference=None, tolerance=EXACT):
    if reference is None:
        reference = over_black(Image.open(name))
    if reference.ndim == 3:
        reference = reference @ [0.299, 0.587, 0.114]
    cases.append({"File": name, "Width": reference.shape[1], "Greys": reference.ravel().round(2).tolist(), "Tolerance": tolerance})


def refused(name, words):
    cases.append({"File": name, "Refusal": words})


def run(*command):
    subprocess.run(command, check=True, capture_output=True)


def named(*parts):
    return "-".join(str(part) for part in parts[:-1]).replace(" ", "").replace(";", "").replace(":", "") + "." + parts[-1]


def write(name, data):
    with open(name, "wb") as file:
        file.write(data)
    return name


def in_mode(mode):
    if mode == "I;16":
        return Image.fromarray(grey.astype(np.uint16) * 257)
    image = colour.quantize(200) if mode in ("P", "PA") else colour
    image = image.convert(mode)
    if mode.endswith("A"):
        image.putalpha(Image.fromarray(opacity))
    return image


def save(mode, extension, *labels, **options):
    name = named(mode, *labels, extension)
    in_mode(mode).save(name, **options)
    return name


def orientations(extension, tolerance, **options):
    stored = Image.open(save("RGB", extension, "unturned", **options))
    for turn, method in enumerate(["FLIP_LEFT_RIGHT", "ROTATE_180", "FLIP_TOP_BOTTOM", "TRANSPOSE", "ROTATE_270", "TRANSVERSE", "ROTATE_90"], 2):
        exif = Image.Exif()
        exif[274] = turn
        reads(save("RGB", extension, "turn", turn, exif=exif, **options), np.asarray(stored.transpose(Image.Transpose[method])), tolerance)


def several(extension, **options):
    refused(save("RGB", extension, "frames", save_all=True, append_images=[ImageOps.mirror(colour), ImageOps.flip(colour)], **options), "3 frames")


def png():
    for mode in "1 L LA P RGB RGBA".split():
        reads(save(mode, "png"))
    reads(save("I;16", "png"), grey)
    for bits in 1, 2, 4:
        colour.quantize(2**bits).save(named("bits", bits, "png"), bits=bits)
        reads(named("bits", bits, "png"))
    reads(save("P", "png", "clear", transparency=3))
    reads(save("L", "png", "clear", transparency=int(grey[9, 9])))
    reads(save("RGB", "png", "clear", transparency=tuple(known[9, 9].tolist())))
    for source, most in itertools.product(["pgm", "ppm"], [3, 15, 255, 65535]):
        name = named("interlaced", source, most, "png")
        run("sh", "-c", f"pamdepth {most} source.{source} | pnmtopng -interlace -force >{name}")
        reads(name, grey if most == 65535 and source == "pgm" else None)
    orientations("png", EXACT)
    several("png")


def jpeg():
    for mode, subsampling, progressive, optimize in itertools.product(["L", "RGB", "CMYK"], range(3), [False, True], [False, True]):
        name = save(mode, "jpg", subsampling, progressive, optimize, subsampling=subsampling, progressive=progressive, optimize=optimize, quality=90)
        reads(name, tolerance=LOSSY if mode != "CMYK" or subsampling == 0 else 4 * LOSSY)
    write("apart.txt", b"0;1;2;")
    samplings = "1x1 2x1 1x2 2x2 4x1 4x2 1x4 3x1 3x2 2x2,1x2,1x2 1x2,1x2,1x2 2x2,2x1,1x1 1x1,2x2,1x1 4x1,2x1,2x1".split()
    for sampling, order, restart in itertools.product(samplings, ["", "-progressive", "-scans apart.txt"], ["0", "1", "3B", "4B"]):
        name = named("sampled", sampling, order, restart, "jpg")
        run("cjpeg", "-quality", "90", "-sample", sampling, "-restart", restart, *order.split(), "-outfile", name, "source.ppm")
        reads(name, tolerance=LOSSY)
    for options in ["-rgb", "-rgb -progressive -restart 1", "-grayscale -sample 2x2 -progressive -restart 1B", "-quality 3 -sample 1x1", "-dct float"]:
        name = named("cjpeg", options, "jpg")
        run("cjpeg", *options.split(), "-outfile", name, "source.ppm")
        reads(name, tolerance=LOSSY)
    run("cjpeg", "-arithmetic", "-outfile", "arithmetic.jpg", "source.ppm")
    refused("arithmetic.jpg", "arithmetic coding")

    whole = open(save("RGB", "jpg", "plain"), "rb").read()
    tables, scan = whole.index(b"\xff\xc4"), whole.index(b"\xff\xda")
    reads(write("without-tables.jpg", whole[:tables] + whole[scan:]), tolerance=LOSSY)
    reads(write("stray-bytes.jpg", whole[:scan] + b"\x00\x00\xff" + whole[scan:] + b"trailer"), tolerance=LOSSY)
    preview = io.BytesIO()
    colour.resize((16, 12)).save(preview, "JPEG")
    reads(write("with-preview.jpg", whole + preview.getvalue()), tolerance=LOSSY)
    refused(write("cut.jpg", whole[:-40]), "cut short")
    orientations("jpg", LOSSY)
    several("mpo")


def pillow_tiff():
    for mode in "1 L LA P PA RGB RGBA RGBX CMYK YCbCr I;16".split():
        methods = ["raw", "tiff_lzw", "tiff_deflate", "tiff_adobe_deflate", "packbits"]
        methods += ["group3", "group4"] if mode == "1" else ["jpeg"] if mode in ("L", "RGB", "CMYK", "YCbCr") else []
        for method in methods:
            name = save(mode, "tif", method, compression=method)
            reference = grey if mode == "I;16" else known if mode == "YCbCr" and method != "jpeg" else None
            reads(name, reference, LOSSY if method == "jpeg" or mode == "YCbCr" else EXACT)
    refused(save("1", "tif", "ccitt", compression="tiff_ccitt"), "CCITT run-length")
    refused(save("F", "tif"), "floating-point")
    refused(save("I", "tif"), "signed")
    Image.new("LAB", colour.size).save("lab.tif")
    refused("lab.tif", "CIE Lab")
    orientations("tif", EXACT)
    several("tif")


def libtiff():
    sources = {mode: (named(mode, "raw", "tif"), over_black(in_mode(mode))) for mode in "1 L LA P RGB RGBA CMYK".split()}
    tifffile.imwrite("deep.tif", known.astype(np.uint16) * 257, photometric="rgb")
    sources["deep"] = ("deep.tif", known)
    layouts = ["-r 5", "-t -w 16 -l 32", "-B -8 -r 9", "-f lsb2msb", "-p separate -r 8", "-p separate -t -w 32 -l 16 -B"]
    for (mode, (source, reference)), layout in itertools.product(sources.items(), layouts):
        if "separate" in layout and mode in ("1", "deep"):  # tiffcp separates only bytes.
            continue
        for method in ["none", "lzw", "zip", "packbits"] + (["g3", "g3:fill", "g3:2d", "g4"] if mode == "1" else ["lzw:2", "zip:2"]):
            name = named("tiffcp", mode, layout, method, "tif")
            run("tiffcp", *layout.split(), "-c", method, source, name)
            refused(name, "Group 3") if method.startswith("g3:") else reads(name, reference)
    for mode, method, layout in itertools.product(["L", "RGB"], ["jpeg:90", "jpeg:r:90"], ["-r 16", "-t -w 32 -l 16"]):
        name = named("tiffcp", mode, layout, method, "tif")
        run("tiffcp", *layout.split(), "-c", method, sources[mode][0], name)
        reads(name, tolerance=LOSSY)
    for method, words in {"lzma": "LZMA", "zstd": "Zstandard", "webp": "WebP", "lerc": "LERC"}.items():
        run("tiffcp", "-c", method, sources["RGB"][0], named(method, "tif"))
        refused(named(method, "tif"), words)


def packed(samples, bits, align):
    rows = np.unpackbits(samples.astype(">u2").view(np.uint8).reshape(HEIGHT, -1, 2), axis=2)[..., 16 - bits:].reshape(HEIGHT, -1)
    rows = np.packbits(rows, axis=1)
    return np.pad(rows, [(0, 0), (0, -rows.shape[1] % align)])


def other_tiff():
    for bits, inverted in itertools.product([1, 2, 4, 6, 10, 12, 14, 16], [False, True]):
        most = 2**bits - 1
        samples = np.round(grey / 255 * most)
        data = zlib.compress(packed(most - samples if inverted else samples, bits, 1).tobytes())
        tags = {256: WIDTH, 257: HEIGHT, 258: bits, 259: 8, 262: 1 - inverted, 273: 8, 279: len(data)}
        directory = b"".join(struct.pack(">HHII", tag, 4, 1, value) for tag, value in tags.items())
        file = struct.pack(">2sHI", b"MM", 42, 8 + len(data)) + data + struct.pack(">H", len(tags)) + directory + bytes(4)
        reads(write(named("bits", bits, inverted, "tif"), file), samples * 255 / most)
    dimmed = (known * (opacity[..., None] / 255)).round().astype(np.uint8)
    tifffile.imwrite("premultiplied.tif", np.dstack([dimmed, opacity]), photometric="rgb", extrasamples=["assocalpha"])
    reads("premultiplied.tif", dimmed)
    tifffile.imwrite("deep-planes.tif", np.moveaxis(known, 2, 0).astype(np.uint16) * 257, photometric="rgb", planarconfig="separate", compression="zlib", predictor=True)
    reads("deep-planes.tif", known)
    with tifffile.TiffWriter("pyramid.tif") as file:
        file.write(known[::2, ::2], subfiletype=1)
        file.write(known)
    reads("pyramid.tif", known)
    tifffile.imwrite("channels.tif", known, photometric="minisblack", planarconfig="contig")
    refused("channels.tif", "3 channels")
    tifffile.imwrite("imagej.tif", np.stack([grey] * 5), imagej=True, truncate=True)
    refused("imagej.tif", "5 frames")


def windows_bmp(name, bits, rows, header=40, method=0, masks=(), palette=b"", top_down=False):
    pixels = rows if isinstance(rows, bytes) else (rows if top_down else rows[::-1]).tobytes()
    info = struct.pack("<IiiHHIIiiII", header, WIDTH, -HEIGHT if top_down else HEIGHT, 1, bits, method, len(pixels), 0, 0, 0, 0)
    info = (info + struct.pack(f"<{len(masks)}I", *masks)).ljust(header, b"\0") + palette
    return write(name, struct.pack("<2sIII", b"BM", 14 + len(info) + len(pixels), 0, 14 + len(info)) + info + pixels)


def bmp():
    for mode in "1 L P RGB RGBA".split():
        reads(save(mode, "bmp"))
    for bits, system in itertools.product([1, 4, 8, 24], ["-os2", "-windows"]):
        name = named("netpbm", bits, system, "bmp")
        colour.quantize(2 ** min(bits, 8)).convert("RGB").save("few.ppm")
        run("sh", "-c", f"ppmtobmp {system} -bpp={bits} few.ppm >{name}")
        reads(name)
    red, green, blue = np.moveaxis(known.astype(np.uint32), 2, 0)
    for header, top_down in itertools.product([40, 56, 108, 124], [False, True]):
        def words(label, values, bits, reference, **options):
            rows = values.astype(f"<u{bits // 8}").view(np.uint8)
            rows = np.pad(rows, [(0, 0), (0, -rows.shape[1] % 4)])
            reads(windows_bmp(named(label, header, top_down, "bmp"), bits, rows, header, top_down=top_down, **options), reference)
        words("555", red >> 3 << 10 | green >> 3 << 5 | blue >> 3, 16, (known >> 3) / 31 * 255)
        words("565", red >> 3 << 11 | green >> 2 << 5 | blue >> 3, 16, (known >> [3, 2, 3]) / [31, 63, 31] * 255, method=3, masks=(0xF800, 0x7E0, 0x1F))
        words("unused-byte", red << 16 | green << 8 | blue, 32, known)
        words("masks", red << 24 | green << 16 | blue << 8, 32, known, method=3, masks=(0xFF000000, 0xFF0000, 0xFF00))
        if header > 40:
            alpha = opacity.astype(np.uint32) << 24
            words("alpha", alpha | red << 16 | green << 8 | blue, 32, over_black(in_mode("RGBA")), method=3, masks=(0xFF0000, 0xFF00, 0xFF, 0xFF000000))
    for bits, method in (8, 1), (4, 2):
        levels, step = grey >> (8 - bits), 255 // (2**bits - 1)
        runs = b"".join(b"".join(bytes([len(list(same)), level * step]) for level, same in itertools.groupby(row.tolist())) + b"\0\0" for row in levels[::-1])
        palette = b"".join(bytes([level * step] * 3 + [0]) for level in range(2**bits))
        reads(windows_bmp(named("runs", bits, "bmp"), bits, runs + b"\0\1", method=method, palette=palette), levels * float(step))


def gif():
    for mode, interlace in itertools.product("1 L P RGB".split(), [False, True]):
        reads(save(mode, "gif", interlace, interlace=interlace))
    reads(save("P", "gif", "clear", transparency=3, comment=b"a comment", optimize=False))
    whole = bytearray(open(save("P", "gif", "plain"), "rb").read())
    reads(write("without-trailer.gif", whole[:-1]))
    start = whole.index(b",\0\0\0\0" + struct.pack("<H", WIDTH))
    struct.pack_into("<HH", whole, start + 1, 5, 3)
    reads(write("overhanging.gif", whole))
    struct.pack_into("<HH", whole, 6, WIDTH + 9, HEIGHT + 9)
    reads(write("inset.gif", whole))
    several("gif")


def webp():
    for mode, lossless, effort in itertools.product(["L", "RGB", "RGBA"], [False, True], [0, 6]):
        reads(save(mode, "webp", lossless, effort, lossless=lossless, method=effort), tolerance=EXACT if lossless else LOSSY)
    choices = ["-q 0", "-q 100", "-sharp_yuv", "-nostrong", "-f 0", "-segments 1", "-sharpness 7", "-alpha_method 0", "-alpha_filter best", "-alpha_q 10",
               "-noalpha", "-lossless -exact", "-near_lossless 40", "-z 9"]
    for options in choices:
        run("cwebp", *options.split(), "RGBA.png", "-o", named("cwebp", options, "webp"))
        reads(named("cwebp", options, "webp"), tolerance=LOSSY)
    orientations("webp", EXACT, lossless=True)
    several("webp")


def netpbm():
    for mode in "1 L RGB".split():
        name = save(mode, "ppm")
        reads(name)
        run("sh", "-c", f"pnmtoplainpnm {name} >plain-{name}; cat {name} {name} >two-{name}; cat plain-{name} plain-{name} >two-plain-{name}")
        reads("plain-" + name)
        refused("two-" + name, "2 frames")
        refused("two-plain-" + name, "2 frames")
    for most in 1023, 65535:
        run("sh", "-c", f"pamdepth {most} source.ppm >{most}.ppm")
        reads(f"{most}.ppm", known)
    run("sh", "-c", "pamtopam <source.ppm >source.pam")
    refused("source.pam", "PAM")


for layouts in png, jpeg, pillow_tiff, libtiff, other_tiff, bmp, gif, webp, netpbm:
    layouts()
with open("cases.json", "w") as file:
    json.dump(cases, file)
