namespace Drn.Lab.Rigs.Control;

/// <summary>A caller asked for something outside the rig's limits. Nothing of that request reached the chips.</summary>
internal sealed class RigLimitException(string message) : InvalidOperationException(message);
