Route #1: 1 2
Route #2: 0 3 0
Cost: 12.5
