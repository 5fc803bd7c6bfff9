#!/bin/sh
# Installs the headers, the shared and static libraries and the pkg-config file.
#
#     bindings/c/install.sh PREFIX [FOLDER]
#
# It makes a release build, unless FOLDER holds the libraries already. DESTDIR is honoured.
set -eu
prefix=${1:?usage: install.sh PREFIX [FOLDER]}
case $prefix in /*) ;; *) prefix=$PWD/$prefix ;; esac
here=$(cd "$(dirname "$0")" && pwd)
built=${2:-}
if [ -z "$built" ]; then
    target=${CARGO_TARGET_DIR:-$here/../../target}
    cargo build --locked --release --manifest-path "$here/Cargo.toml" --target-dir "$target"
    built=$target/release
fi

version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$here/../../Cargo.toml" | head -n 1)
root=${DESTDIR:-}$prefix
mkdir -p "$root/include/meshgauge" "$root/lib/pkgconfig"
# A folder of their own keeps verdict.h from replacing that of Verdict itself.
install -m 644 "$here"/include/*.h "$root/include/meshgauge"
install -m 644 "$built/libmeshgauge_c.a" "$root/lib"

if [ "$(uname)" = Darwin ]; then
    system="-framework Metal -framework QuartzCore -framework CoreGraphics -framework Foundation -lobjc -liconv"
    install -m 755 "$built/libmeshgauge_c.dylib" "$root/lib"
else
    system="-lpthread -ldl -lm"
    # The SONAME that build.rs gives the library.
    soname=libmeshgauge_c.so.0
    install -m 755 "$built/libmeshgauge_c.so" "$root/lib/libmeshgauge_c.so.$version"
    ln -sf "libmeshgauge_c.so.$version" "$root/lib/$soname"
    # The linker looks for this name, and so does a program that was linked with release 0.1.0.
    ln -sf "$soname" "$root/lib/libmeshgauge_c.so"
fi

cat >"$root/lib/pkgconfig/meshgauge_c.pc" <<END
prefix=$(printf %s "$prefix" | sed 's/ /\\ /g')
includedir=\${prefix}/include
libdir=\${prefix}/lib

Name: meshgauge_c
Description: Quality metrics of finite-element and CFD meshes, with the C interface of Verdict
Version: $version
Cflags: -I\${includedir}/meshgauge
Libs: -L\${libdir} -lmeshgauge_c
Libs.private: $system
END
