using Coterie.Contracts.Storage;

namespace Coterie.Engine.Columns;

/// <summary>An unchanging list of rows of bytes, usually one for each vertex, cut into blocks.</summary>
/// <param name="Firsts">The first row of each block.</param>
internal sealed record Column(ColumnId Id, int Rows, long Bytes, int[] Firsts)
{
    public int BlockOf(int row)
    {
        int found = Array.BinarySearch(Firsts, row);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>
    /// How many rows take about a megabyte, judged by the block with the longest. The last block may be part full, and
    /// does not count.
    /// </summary>
    public int RowsInMegabyte()
    {
        int fewest = int.MaxValue;
        for (int block = 1; block < Firsts.Length; block++)
        {
            fewest = Math.Min(fewest, Firsts[block] - Firsts[block - 1]);
        }

        return int.CreateSaturating((long)fewest * ((1 << 20) / Block.TargetBytes));
    }

    /// <summary>The row after the block's last.</summary>
    public int EndOf(int block) => block + 1 < Firsts.Length ? Firsts[block + 1] : Rows;
}
