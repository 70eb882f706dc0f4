namespace Drn.Lab.Studies.Engine;

/// <summary>The samples of one step.</summary>
internal interface IBatch
{
    int Count { get; }

    /// <summary>Seeds the noise of this batch's readings.</summary>
    ulong NoiseSeed { get; }

    int Label(int sample);

    void ReadFeatures(int sample, Span<float> features);
}

/// <summary>A network and its optimiser. No result depends on the number of threads.</summary>
internal interface IEngine : IDisposable
{
    /// <summary>Those really done in products so far, which leaves out all that zeros spared.</summary>
    long MultiplyAdds { get; }

    /// <summary>Takes one step, and returns how the samples fared before it.</summary>
    /// <param name="next">The batch that the next call will bring, unchanged, if it is known: its input currents are found in the same pass over memory.</param>
    Tally Train(IBatch batch, IBatch? next, double rateFactor);

    Tally Test(IBatch batch);

    /// <summary>A layer's free voltages for a sample of the batch last tested. Layer 0 is the first hidden one.</summary>
    ReadOnlySpan<float> Volts(int layer, int sample);

    NetworkState Save();

    /// <summary>The conductances that a layer's edges really have, flaws included, as [from][to].</summary>
    float[] Conductances(int layer);
}
