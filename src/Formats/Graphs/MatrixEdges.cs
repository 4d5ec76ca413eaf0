namespace Coterie.Formats.Graphs;

/// <summary>Takes a cell of a matrix that is not 0, with the vertices of its row and its column.</summary>
internal delegate void MatrixCellHandler(int row, int column, double value);

/// <summary>Makes edges of the cells of a matrix. A symmetric one has each edge twice, and counts it once.</summary>
internal static class MatrixEdges
{
    /// <param name="readCells">Makes one pass over the cells.</param>
    /// <returns>Whether the matrix has weights, which are values other than 0 and 1.</returns>
    public static bool Add(Action<MatrixCellHandler> readCells, IGraphSink sink, InputFile file)
    {
        MirrorCheck mirrors = new();
        bool weighted = false;
        readCells((row, column, value) =>
        {
            // Computed values may differ from their mirror images in the last digits.
            mirrors.Add(row, column, (float)value);
            weighted |= row != column && value != 1;
        });
        bool isSymmetric = mirrors.IsBalanced;
        file.NoteWeights(weighted ? "the matrix's cells" : null, missing: 0);
        if (isSymmetric && mirrors.Edges > 0)
        {
            file.Note("The matrix is symmetric, so each edge was counted once.");
        }

        readCells((row, column, value) =>
        {
            if (!isSymmetric || row <= column)
            {
                sink.AddEdge(row, column, weighted ? value : 1);
            }
        });
        return weighted;
    }
}
