namespace Drn.Lab.Studies.Kernels;

/// <summary>A vector of floats. The kernels are written once against this, and compiled for each width.</summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T All(float value);

    static abstract T MultiplyAdd(T a, T b, T addend);

    static abstract T Max(T a, T b);

    static abstract T Min(T a, T b);

    static abstract T Abs(T a);

    static abstract T Round(T a);

    static abstract T IfGreater(T a, T b, T then, T otherwise);

    /// <summary>Bit i is set where lane i of <paramref name="a"/> is the greater.</summary>
    static abstract ulong GreaterBits(T a, T b);

    static abstract float Sum(T a);

    /// <summary>A multiply-add in place. Unlike <see cref="MultiplyAdd"/>, it compiles to one instruction with no copies.</summary>
    void AddProduct(T factor, T* other);
}
