// A button that shows the whole day. Until the user moves the map, it stays fitted by itself.

const CORNERS_ICON = `<svg viewBox="0 0 30 30" fill="none" stroke="currentColor" stroke-width="2">
  <path d="M9 13V9h4M17 9h4v4M21 17v4h-4M13 21H9v-4"/></svg>`;

window.wholeDayControl = (bounds, maxZoom) => {
  const control = L.control({ position: "topleft" });
  control.onAdd = (map) => {
    let untouched = true;
    const fit = () => {
      map.invalidateSize().fitBounds(bounds, { padding: [26, 26], maxZoom, animate: false });
      untouched = true;
    };
    const frame = map.getContainer();
    for (const gesture of ["pointerdown", "wheel", "keydown"]) {
      frame.addEventListener(gesture, () => (untouched = false), { capture: true, passive: true });
    }
    new ResizeObserver(() => untouched && frame.clientWidth && fit()).observe(frame);
    map.attributionControl.setPrefix(false);
    fit();

    const bar = L.DomUtil.create("div", "leaflet-bar");
    const button = L.DomUtil.create("a", "", bar);
    Object.assign(button, { href: "#", role: "button", title: "Show all", innerHTML: CORNERS_ICON });
    L.DomEvent.disableClickPropagation(bar).on(button, "click", L.DomEvent.preventDefault);
    L.DomEvent.on(button, "click", fit);
    return bar;
  };
  return control;
};
