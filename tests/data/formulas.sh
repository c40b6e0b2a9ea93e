#!/usr/bin/env bash
# Prints formulas.csv: the timings that edid-decode gives for CVT, CVT with reduced blanking, and GTF.
set -euo pipefail
sizes="640x480 768x576 800x600 960x720 1024x768 1152x864 1280x960 1400x1050 1440x1080 1600x1200
  1024x576 1152x648 1280x720 1360x768 1536x864 1600x900 1776x1000 1920x1080 2048x1152
  800x500 960x600 1152x720 1280x800 1440x900 1600x1000 1680x1050 1920x1200
  800x640 1000x800 1280x1024 1600x1280 800x480 1280x768 1024x600 720x576"
echo formula,width,height,hz,pixel_khz,h_front,h_sync,h_back,v_front,v_sync,v_back
for size in $sizes; do
  for hz in 50 56 60 65 70 72 75 85 100 120; do
    mode=w=${size%x*},h=${size#*x},fps=$hz
    for formula in "cvt --cvt $mode" "cvt-rb --cvt $mode,rb=1" "gtf --gtf $mode"; do
      read -r name option argument <<<"$formula"
      edid-decode "$option" "$argument" | tr '\n' ' ' | awk -v head="$name,${size/x/,},$hz" '{
        for (i = 1; i <= NF; i++) { after[$i] = $(i + 1); if ($i == "MHz") khz = $(i - 1) * 1000 }
        printf "%s,%.0f,%d,%d,%d,%d,%d,%d\n", head, khz, after["Hfront"], after["Hsync"], after["Hback"],
          after["Vfront"], after["Vsync"], after["Vback"]
      }'
    done
  done
done
