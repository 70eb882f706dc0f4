namespace Drn.Lab.Learning.Networks;

/// <summary>A network that can only be set and measured.</summary>
internal interface IPhysicalNetwork
{
    NetworkShape Shape { get; }

    /// <param name="setSiemens">Receives what each edge is believed to be now: the nearest value it can take.</param>
    void SetConductances(ReadOnlySpan<double> wantedSiemens, Span<double> setSiemens);

    void Measure(IReadOnlyList<Phase> phases);
}
