using System.Runtime.CompilerServices;

namespace Drn.Lab.Studies.Kernels;

/// <summary>Arithmetic on rows whose width is a whole number of vectors.</summary>
internal static unsafe class RowMath<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary><c>to = a + b</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(float* to, float* a, float* b, int width)
    {
        for (nint i = 0; i < width; i += T.Count)
        {
            *(T*)(to + i) = *(T*)(a + i) + *(T*)(b + i);
        }
    }

    /// <summary><c>to = scale × from</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(float* to, float* from, float scale, int width)
    {
        T factor = T.All(scale);
        for (nint i = 0; i < width; i += T.Count)
        {
            *(T*)(to + i) = factor * *(T*)(from + i);
        }
    }

    /// <summary><c>to += a × b</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(float* to, float* a, float* b, int width)
    {
        for (nint i = 0; i < width; i += T.Count)
        {
            *(T*)(to + i) = T.MultiplyAdd(*(T*)(a + i), *(T*)(b + i), *(T*)(to + i));
        }
    }

    /// <summary><c>to += scale × from</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(float* to, float* from, float scale, int width)
    {
        T factor = T.All(scale);
        for (nint i = 0; i < width; i += T.Count)
        {
            *(T*)(to + i) = T.MultiplyAdd(factor, *(T*)(from + i), *(T*)(to + i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Sum(float* row, int width)
    {
        T sum = default;
        for (nint i = 0; i < width; i += T.Count)
        {
            sum += *(T*)(row + i);
        }

        return T.Sum(sum);
    }

    /// <summary>Inlined, since a call would make its caller keep vectors in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float LargestLane(T lanes)
    {
        T copy = lanes;
        float largest = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            largest = float.MaxNative(largest, ((float*)&copy)[lane]);
        }

        return largest;
    }
}
