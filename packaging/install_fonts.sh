#!/usr/bin/env bash
# Installs the typefaces that training and the benchmarks render. For Debian, as root, with npm.
set -euo pipefail

apt-get install -y --no-install-recommends libfribidi0 fonts-{arabeyes,dejavu,freefarsi,kacst} \
    fonts-{freefont-ttf,hosny-amiri,hosny-thabit,kacst-one,liberation,noto-core,paktype} \
    fonts-{sil-harmattan,sil-lateef,sil-scheherazade,ukij-uyghur,farsiweb,font-awesome} \
    fonts-{adf-gillius,crosextra-carlito,oldstandard,urw-base35}

target=/usr/local/share/fonts/mirqam
mkdir -p $target
cd "$(mktemp -d)"
for family in alexandria alkalami almarai aref-ruqaa baloo-bhaijaan-2 cairo changa el-messiri \
    fustat ibm-plex-sans-arabic kufam lalezar lemonada mada markazi-text mirza parastoo \
    noto-naskh-arabic noto-sans-arabic readex-pro reem-kufi rubik scheherazade-new tajawal \
    rakkas vazirmatn zain; do
    tar xzf "$(npm pack --silent "@expo-google-fonts/$family")"
done
find . \( -name '*_400Regular.ttf' -o -name '*_700Bold.ttf' \) -exec cp {} $target \;
