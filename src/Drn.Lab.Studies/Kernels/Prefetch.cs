using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Drn.Lab.Studies.Kernels;

/// <summary>Asks for memory early, so that it arrives during arithmetic. An address past the end of an array does no harm.</summary>
internal static unsafe class Prefetch
{
    public const int FloatsInLine = 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Floats(float* first, int count)
    {
        for (float* end = first + count; Sse.IsSupported && first < end; first += FloatsInLine)
        {
            Sse.Prefetch1(first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Strip<T>(T* first)
        where T : unmanaged, ILanes<T>
    {
        if (Sse.IsSupported && T.Count == 8)
        {
            Sse.Prefetch1(first);
            Sse.Prefetch1(first + 2);
            Sse.Prefetch1(first + 4);
            Sse.Prefetch1(first + 6);
        }
        else
        {
            Floats((float*)first, Kernels.Strip<T>.Width);
        }
    }
}
