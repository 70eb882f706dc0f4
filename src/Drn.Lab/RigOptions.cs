namespace Drn.Lab;

/// <summary>Which bench to open a rig on.</summary>
public sealed record RigOptions
{
    /// <summary>The serial port of a board that runs the firmware. Null, the default, for the simulated bench.</summary>
    public string? Port { get; init; }

    /// <summary>Which simulated board was manufactured. Each has its own flaws.</summary>
    public int Board { get; init; }

    /// <summary>A record that <c>drnlab calibrate</c> made of this wiring and board. Null for nominal values.</summary>
    public string? CalibrationFile { get; init; }

    /// <summary>Your own chips, which the rig file may then name as parts.</summary>
    public IReadOnlyList<CustomChip> Chips { get; init; } = [];
}
