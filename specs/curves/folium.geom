title "The folium of Descartes"
caption "A rational parametrisation, and the equation that it satisfies."
param t = 1.5
P = (3*t/(1 + t^3), 3*t^2/(1 + t^3))
L = locus(P, t)
label L
