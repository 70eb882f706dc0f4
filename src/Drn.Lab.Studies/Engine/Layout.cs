using Drn.Lab.Studies.Kernels;

namespace Drn.Lab.Studies.Engine;

/// <summary>Moves matrices between their stored order, [from][to], and panels.</summary>
internal static class Layout<T>
    where T : unmanaged, ILanes<T>
{
    /// <param name="columns">The layer that the panels run along: the one fed, or if <paramref name="transposed"/> the one that feeds.</param>
    public static PanelMatrix<T> Pack(Arena arena, float[] values, NodeLayer<T> columns, bool transposed)
    {
        int rows = values.Length / columns.Count;
        var matrix = new PanelMatrix<T>(arena, (int)Arena.RoundUp(rows, Transposition.Side), columns.Width);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns.Count; column++)
            {
                matrix[row, column] = values[transposed ? (column * rows) + row : (row * columns.Count) + column];
            }
        }

        return matrix;
    }

    public static void Unpack(PanelMatrix<T> matrix, float[] values, int columns, bool transposed)
    {
        int rows = values.Length / columns;
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                values[transposed ? (column * rows) + row : (row * columns) + column] = matrix[row, column];
            }
        }
    }
}
