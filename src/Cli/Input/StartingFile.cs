using Coterie.Cli.Terminal;
using Coterie.Contracts.Jobs;
using Coterie.Formats.Results;

namespace Coterie.Cli.Input;

/// <summary><c>--from FILE</c>, which the command line reads and sends as <see cref="UpdatableMethod.FromCommunities"/>.</summary>
internal static class StartingFile
{
    // An id is kept by leaving the unused places before it empty, which suits ids but not numbers such as postcodes.
    private const int MostUnusedIds = 100_000;

    public static async Task<JobMethod> ReadAsync(UpdatableMethod method, string path, CancellationToken cancellation)
    {
        SavedLevel saved = await JobOrFile.ReadFileAsync(path, new(), cancellation);
        JobMethod started = method with { From = null, FromCommunities = PlaceByIds(saved) };
        GivenCommunities.Check(started);
        return started;
    }

    /// <summary>A community's place in the list is its id, so one that has an id in the file goes to that place.</summary>
    private static IReadOnlyList<string>[] PlaceByIds(SavedLevel saved)
    {
        IReadOnlyList<string>[] inOrder = [.. saved.Communities.Select(community => community.Members)];
        if (saved.FindIds() is not [_, ..] ids)
        {
            return inOrder;
        }

        if (ids.Max() - ids.Length >= MostUnusedIds)
        {
            Messages.Note($"Numbers such as {ids.Max()} are too large to keep as ids, so communities are numbered in the file's order.");
            return inOrder;
        }

        IReadOnlyList<string>[] placed = new IReadOnlyList<string>[ids.Max() + 1];
        Array.Fill(placed, []);
        for (int place = 0; place < ids.Length; place++)
        {
            placed[ids[place]] = inOrder[place];
        }

        return placed;
    }
}
