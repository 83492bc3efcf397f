"""Wrapped grids of any dimension as arithmetic: their distances, routes, trees and spectra."""
