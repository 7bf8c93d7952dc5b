<script>
  import leaflet from 'leaflet';
  import 'leaflet/dist/leaflet.css';

  function show(element) {
    const map = leaflet.map(element, { inertia: false }).setView([0, 0], 4);
    const icon = leaflet.divIcon({ className: 'pin', iconSize: [20, 20] });
    leaflet.marker([0, 0], { icon }).bindPopup('Here').addTo(map);
    globalThis.map = map;
  }
</script>

<div style="position: absolute; inset: 0; width: 400px; height: 400px" {@attach show}></div>
