namespace Drn.Lab.Circuits;

/// <summary>The circuit has no single operating point. The message names the parts at fault.</summary>
internal sealed class CircuitException(string message) : Exception(message);
