using System.Text;
using Coterie.Engine.Budget;

namespace Coterie.Engine.Names;

/// <summary>Finds a text anywhere in names, in one pass over them all.</summary>
internal static class NameFinder
{
    /// <summary>
    /// The name that is written just so, then those that differ from it only by their <see cref="NameFolding"/>,
    /// then those that start with it, and then the rest. Each group is in name order.
    /// </summary>
    public static async Task<int[]> FindAsync(NameIndex names, string text)
    {
        // The names are held a piece at a time, so they must not add up in the reservation of the request.
        Reservation.Current = null;
        NameFolding folding = new();
        byte[] written = Encoding.UTF8.GetBytes(text);
        char[] wanted = [.. folding.Fold(written)];
        List<int> exact = [];
        List<int> equal = [];
        List<int> starting = [];
        List<int> holding = [];
        for (int first = 0; first < names.Count;)
        {
            int end = await names.LoadNextAsync(first);
            Search(first, end);
            first = end;
        }

        return [.. exact, .. equal, .. starting, .. holding];

        void Search(int first, int end)
        {
            for (int vertex = first; vertex < end; vertex++)
            {
                ReadOnlySpan<char> name = folding.Fold(names[vertex]);
                List<int>? group = name.IndexOf(wanted) switch
                {
                    < 0 => null,
                    > 0 => holding,
                    _ when name.Length > wanted.Length => starting,
                    _ => names[vertex].SequenceEqual(written) ? exact : equal,
                };
                group?.Add(vertex);
            }
        }
    }
}
