namespace Drn.Lab.Studies.Kernels;

/// <summary>A row of floats for each sample.</summary>
internal readonly unsafe struct DenseRows
{
    /// <summary>Rows a power of two apart would all fall in the same few sets of the cache.</summary>
    private const int Stagger = 64;

    private readonly float* _first;

    public DenseRows(Arena arena, int count, int width)
    {
        (Width, Stride) = (width, width + Stagger);
        _first = arena.Take<float>((long)count * Stride);
    }

    public int Width { get; }

    public int Stride { get; }

    public float* this[int row] => _first + ((long)row * Stride);

    public Span<float> Span(int row) => new(this[row], Width);
}
