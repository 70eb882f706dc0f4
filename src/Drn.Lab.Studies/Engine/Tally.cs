namespace Drn.Lab.Studies.Engine;

/// <summary>How some samples fared: how many the network had wrong, and the sum of their costs.</summary>
internal readonly record struct Tally(int Mistakes, double Cost)
{
    public static Tally operator +(Tally a, Tally b) => new(a.Mistakes + b.Mistakes, a.Cost + b.Cost);
}
