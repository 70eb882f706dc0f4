using System.Runtime.CompilerServices;

namespace Drn.Lab.Studies.Kernels;

/// <summary>The transpose of some sparse rows: for each column, the rows that have an entry in it.</summary>
internal sealed unsafe class SparseColumns(Arena arena, int columns, int mostRows)
{
    private readonly Entry* _entries = arena.Take<Entry>((long)columns * mostRows);
    private readonly int* _starts = arena.Take<int>(columns + 2);

    /// <param name="column">One past the last gives the end.</param>
    public Entry* Start(int column) => _entries + _starts[column];

    /// <param name="labels">The index that each row's entries are given.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(SparseRows rows, ReadOnlySpan<int> labels)
    {
        // A counting sort. The counts sit two places up, so that placing the entries leaves each start where it belongs.
        int* starts = _starts;
        Entry* entries = _entries;
        new Span<int>(starts, columns + 2).Clear();
        for (int row = 0; row < labels.Length; row++)
        {
            for (Entry* entry = rows.Start(row, 0), end = rows.Start(row, rows.Blocks); entry < end; entry++)
            {
                starts[entry->Index + 2]++;
            }
        }

        for (int column = 2; column < columns + 2; column++)
        {
            starts[column] += starts[column - 1];
        }

        for (int row = 0; row < labels.Length; row++)
        {
            int label = labels[row];
            for (Entry* entry = rows.Start(row, 0), end = rows.Start(row, rows.Blocks); entry < end; entry++)
            {
                entries[starts[entry->Index + 1]++] = new Entry(label, entry->Value);
            }
        }
    }
}
