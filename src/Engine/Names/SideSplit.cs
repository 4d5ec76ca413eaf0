namespace Coterie.Engine.Names;

/// <summary>How the vertices of a two-mode graph, in name order, fall into its sides.</summary>
/// <param name="Names">The side that sorts first, and then the other.</param>
internal sealed record SideSplit(string[] Names, int FirstSideSize)
{
    /// <summary>Null for a graph without sides.</summary>
    public static async ValueTask<SideSplit?> FindAsync(string[]? sides, Func<NameIndex> openNames)
    {
        if (sides is not [var one, var other])
        {
            return null;
        }

        (int first, int end) = await new GraphSide(one).LocateAsync(openNames());
        return first == 0 ? new([one, other], end) : new([other, one], first);
    }

    public string SideAt(int place) => Names[place < FirstSideSize ? 0 : 1];
}
