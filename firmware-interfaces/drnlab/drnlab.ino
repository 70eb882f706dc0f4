// Drn.Lab firmware for the Uno and Nano. Open this sketch, choose the board, and upload.
// The code is in src/. It has its own main(), so there is no setup() or loop().
