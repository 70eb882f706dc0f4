using System.Text.Json.Serialization;

namespace Drn.Lab.Studies.Recipes;

/// <summary>How the parts fall short of ideal. Null is ideal.</summary>
internal sealed record PartFlaws
{
    public const double DefaultCeiling = 4;

    /// <summary>The conductances that an edge can take, evenly spaced from its lowest to its highest.</summary>
    public int? Levels { get; init; }

    /// <summary>An edge's highest conductance over its lowest.</summary>
    public double? Range { get; init; }

    /// <summary>An edge's highest conductance, as a multiple of the highest that its layer starts with.</summary>
    public double? Ceiling { get; init; }

    /// <summary>The share of edges that ignore writes: a third at the highest conductance, a third at the lowest, a third between.</summary>
    public double? Stuck { get; init; }

    /// <summary>The rms noise of a reading, as a share of the largest voltage in its layer.</summary>
    public double? Noise { get; init; }

    /// <summary>The resolution of the converters that set the inputs and read the nodes.</summary>
    public int? Bits { get; init; }

    [JsonIgnore]
    public bool AffectEdges => Levels is not null || Range is not null || Ceiling is not null || Stuck is not null;

    [JsonIgnore]
    public bool AffectReadings => Noise is not null || Bits is not null;
}
