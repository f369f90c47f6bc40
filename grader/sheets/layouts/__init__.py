"""The ways in which students arrange their answers on a sheet, one to a file."""
