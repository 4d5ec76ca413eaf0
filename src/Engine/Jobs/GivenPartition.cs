using System.Runtime.InteropServices;
using System.Text;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Budget;
using Coterie.Engine.Names;
using Coterie.Formats;

namespace Coterie.Engine.Jobs;

/// <summary>Turns <see cref="UpdatableMethod.FromCommunities"/> into a job's first state, and notes what did not fit.</summary>
/// <param name="where">The vertices that the job has, as in "of the graph".</param>
internal sealed class GivenPartition(IReadOnlyList<IReadOnlyList<string>> communities, string where, List<string> notes)
{
    // An entry of the dictionary of names, and a number in the state and in its stored form.
    private const int BytesPerName = 32;
    private const int BytesPerNumber = 8;

    public async Task<Bundle> ToStateAsync(NameIndex names)
    {
        int count = communities.Sum(members => members.Count);
        await Reservation.GrowCurrentAsync((BytesPerName * (long)count) + (BytesPerNumber * (names.Count + (2L * communities.Count))));
        Dictionary<string, int> unclaimed = Index(count);
        int[] placeOf = new int[names.Count];
        for (int vertex = 0; vertex < names.Count;)
        {
            for (int end = await names.LoadNextAsync(vertex); vertex < end; vertex++)
            {
                placeOf[vertex] = unclaimed.Remove(Encoding.UTF8.GetString(names[vertex]), out int place) ? place : EarlierResult.None;
            }
        }

        int alone = placeOf.AsSpan().Count(EarlierResult.None);
        if (alone == names.Count)
        {
            string[] examples = await names.GetAsync([.. Enumerable.Range(0, Math.Min(3, names.Count))]);
            throw new CoterieException(
                ErrorCodes.UnknownVertex,
                $"The communities to start from name no vertex {where}. " +
                $"They have names such as {SafeText.Quote(unclaimed.Keys.First())}, " +
                $"and it has {SafeText.List(examples.Select(SafeText.Quote))}.");
        }

        if (unclaimed.Count > 0)
        {
            notes.Add($"Left out {SafeText.Count(unclaimed.Count, "name")} that no vertex {where} has, " +
                $"such as {SafeText.Quote(unclaimed.Keys.First())}.");
        }

        if (alone > 0)
        {
            notes.Add($"The given communities lack {SafeText.Count(alone, "vertex", "vertices")} {where}. Each such vertex starts alone.");
        }

        return EarlierResult.ToState(placeOf, communities.Count);
    }

    /// <summary>The place of each name's community. Of several it is the largest, as for an earlier job that overlaps.</summary>
    private Dictionary<string, int> Index(int count)
    {
        Dictionary<string, int> places = new(count);
        HashSet<string> inSeveral = [];
        for (int place = 0; place < communities.Count; place++)
        {
            foreach (string name in communities[place])
            {
                ref int chosen = ref CollectionsMarshal.GetValueRefOrAddDefault(places, name, out bool isKnown);
                if (isKnown && chosen != place)
                {
                    inSeveral.Add(name);
                }

                chosen = isKnown && communities[chosen].Count >= communities[place].Count ? chosen : place;
            }
        }

        if (inSeveral.Count > 0)
        {
            notes.Add($"Found {SafeText.Count(inSeveral.Count, "name")} in several of the given communities, " +
                $"such as {SafeText.Quote(inSeveral.First())}. Each such vertex starts in the largest.");
        }

        return places;
    }
}
