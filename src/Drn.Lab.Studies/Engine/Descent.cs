namespace Drn.Lab.Studies.Engine;

/// <summary>One step of gradient descent with momentum, for one layer.</summary>
internal readonly record struct Descent(float Rate, float Momentum)
{
    /// <summary>
    /// Added to every velocity. Without it an idle edge's would decay into subnormal numbers, which some processors take a hundred times
    /// longer over. It is far too small to move a conductance, and its sign keeps an open edge open.
    /// </summary>
    public const float Drift = -1e-20f;
}
