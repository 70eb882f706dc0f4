namespace Drn.Lab.Networks;

/// <param name="Weights">As [from × Units + to].</param>
internal sealed record ReluLayer(double[] Weights, double[] Biases)
{
    public int Units => Biases.Length;

    public int Inputs => Weights.Length / Units;

    /// <summary>The weighted sums, before any ReLU.</summary>
    public double[] Apply(ReadOnlySpan<double> inputs)
    {
        double[] sums = [.. Biases];
        for (int from = 0; from < inputs.Length; from++)
        {
            ReadOnlySpan<double> weights = Weights.AsSpan(from * sums.Length, sums.Length);
            for (int to = 0; to < weights.Length && inputs[from] != 0; to++)
            {
                sums[to] += inputs[from] * weights[to];
            }
        }

        return sums;
    }
}

/// <summary>Dense layers with a ReLU after each but the last.</summary>
internal sealed record ReluNetwork(IReadOnlyList<ReluLayer> Layers)
{
    public int Inputs => Layers[0].Inputs;

    /// <summary>Units by layer, such as <c>4–4–3</c>.</summary>
    public string Shape => string.Join('–', Layers.Select(layer => layer.Units).Prepend(Inputs));

    public double[] Evaluate(double[] row) => Activations(row)[^1];

    /// <summary>Each layer's units, after its ReLU.</summary>
    public double[][] Activations(double[] row)
    {
        double[][] layers = new double[Layers.Count][];
        for (int layer = 0; layer < layers.Length; layer++)
        {
            row = layers[layer] = Layers[layer].Apply(row);
            for (int unit = 0; unit < row.Length && layer < layers.Length - 1; unit++)
            {
                row[unit] = Math.Max(0, row[unit]);
            }
        }

        return layers;
    }
}
