# Text that a page, a template or a spreadsheet might take for code, and scripts that need shaping.
maxband: 1
name: "</title><script>alert(1)</script> {{ 7 * 191 }} & Söhne"
units: metric
cycle: 80
report: {project: "<img src='logo.png'>", agency: "東京都建設局", prepared_by: "\"><b>Traffic", date: "{% raw %}"}
defaults: {speed: 50, yellow: 3, all_red: 2, green: 60%}
arteries:
- name: "</svg><style>*{display:none}</style>"
  directions: {outbound: "<i>up</i>", inbound: "-down"}
  signals:
  - {name: "=SUM(A1:A9)"}
  - {name: "@cmd;+1", distance: 300}
  - {name: "شارع الملك فهد 15", distance: 40}
  - {name: "רחוב הרצל (צפון)", distance: 40}
  - {name: "中山北路二段與南京東路口", distance: 400}
  - {name: "Avenida del Libertador General José de San Martín and the northbound slip road to the Panamericana", distance: 40}
  - {name: "Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch", distance: 40}
  - {name: "महात्मा गांधी मार्ग", distance: 500}
  - {name: "<b>Elm</b> & \"Oak\", 5th", distance: 350}
