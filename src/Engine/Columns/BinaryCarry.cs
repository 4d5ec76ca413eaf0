namespace Coterie.Engine.Columns;

/// <summary>
/// A new piece takes in the pieces before it that are no larger, as a binary counter carries. So there are few pieces,
/// and an entry is written again only a few times.
/// </summary>
internal static class BinaryCarry
{
    /// <summary>How many of the pieces stay as they are.</summary>
    /// <param name="sizes">The oldest first.</param>
    /// <param name="largest">No pieces are joined into a larger one than this.</param>
    public static int CountKept(long[] sizes, long newSize, long largest)
    {
        int kept = sizes.Length;
        while (kept > 0 && sizes[kept - 1] <= 1.5 * newSize && newSize + sizes[kept - 1] <= largest)
        {
            kept--;
            newSize += sizes[kept];
        }

        return kept;
    }
}
