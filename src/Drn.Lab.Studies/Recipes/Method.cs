namespace Drn.Lab.Studies.Recipes;

internal enum Method
{
    /// <summary>A resistive network, by centred equilibrium propagation.</summary>
    Ep,

    /// <summary>A resistive network, by truncated backpropagation through its sweeps.</summary>
    Tbp,

    /// <summary>An ordinary ReLU network, by backpropagation.</summary>
    Relu,
}
