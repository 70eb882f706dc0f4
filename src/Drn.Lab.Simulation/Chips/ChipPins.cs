namespace Drn.Lab.Simulation.Chips;

/// <param name="code">Null when the rheostat is open.</param>
internal delegate void RheostatPins(int channel, int? code);

/// <param name="idealVolts">Above the negative rail.</param>
/// <param name="pullOhms">The resistance to that rail of a shut-down output; null while it drives.</param>
internal delegate void DacPins(int channel, double idealVolts, double? pullOhms);

/// <returns>Volts above the negative rail.</returns>
internal delegate double AdcPins(int channel);
