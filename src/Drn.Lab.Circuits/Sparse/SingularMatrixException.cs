namespace Drn.Lab.Circuits.Sparse;

/// <summary>The equations leave this column's unknown open, or contradict each other about it.</summary>
internal sealed class SingularMatrixException(int column) : Exception($"The matrix is singular at column {column}.")
{
    public int Column => column;
}
