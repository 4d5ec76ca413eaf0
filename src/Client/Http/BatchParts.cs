namespace Coterie.Client.Http;

/// <summary>Cuts a batch into requests, and takes its queries only as they are needed.</summary>
internal static class BatchParts
{
    // Even if every character must be escaped, a part stays well within the default limit on a request.
    private const int MostCharacters = 2 << 20;
    private const int FirstCharacters = 8 << 10;
    private const int CharactersAroundName = 4;

    /// <summary>There is always a first part, so that even an empty batch fails if its graph is gone.</summary>
    public static IEnumerable<List<IReadOnlyList<string>>> Split(IEnumerable<IReadOnlyList<string>> queries)
    {
        // A sequence of unknown length may be slow or endless, so its parts start small.
        int room = queries.TryGetNonEnumeratedCount(out _) ? MostCharacters : FirstCharacters;
        List<IReadOnlyList<string>> part = [];
        long characters = 0;
        foreach (IReadOnlyList<string> seeds in queries)
        {
            if (characters >= room)
            {
                yield return part;
                part = [];
                characters = 0;
                room = Math.Min(MostCharacters, 4 * room);
            }

            // The caller may use one list again for the next query.
            part.Add(seeds.ToArray());
            characters += CharactersAroundName + seeds.Sum(seed => (long)CharactersAroundName + (seed?.Length ?? 0));
        }

        yield return part;
    }
}
