using Coterie.Formats.VertexTables;

namespace Coterie.Formats.Results;

/// <summary>The communities of one level of a file.</summary>
/// <param name="Level">Null if the file does not say.</param>
public sealed record SavedLevel(int? Level, IReadOnlyList<SavedGroup> Communities, IReadOnlyList<string> Unassigned)
{
    /// <summary>The labels as numbers, or null unless every community has a whole number of its own.</summary>
    public int[]? FindIds()
    {
        int[] ids = new int[Communities.Count];
        HashSet<int> taken = [];
        for (int place = 0; place < ids.Length; place++)
        {
            if (!SavedGroup.TryParseNumber(Communities[place].Label, out ids[place]) || !taken.Add(ids[place]))
            {
                return null;
            }
        }

        return ids;
    }

    /// <summary>Of all that a file holds, the level that was asked for.</summary>
    internal SavedLevel Choose(InputFile file, ResultReading reading)
    {
        int[] levels = [.. Communities.Select(community => community.Level).OfType<int>().Distinct().Order()];
        if (levels.Length == 0)
        {
            string only = Level is null ? "it does not name its level" : $"it holds only level {Level}";
            return reading.Level is null || reading.Level == Level
                ? this
                : throw file.Error($"{only}, so {reading.LevelFlag} cannot choose level {reading.Level}; save it with --level all");
        }

        string held = levels.Length == 1 ? $"only level {levels[0]}" : $"levels {levels[0]} to {levels[^1]}";
        string remedy = reading.LevelFlag is null ? "save one level, or save it as JSON" : $"choose one with {reading.LevelFlag}";
        int? chosen = reading.Level ?? Level ?? (levels.Length == 1 ? levels[0] : null);
        if (chosen is not { } level)
        {
            throw file.Error($"it has {held}, and does not say which is the answer; {remedy}");
        }

        if (!levels.Contains(level))
        {
            throw file.Error($"it has no level {level}, but {held}");
        }

        // The file lists the unassigned vertices of one level only, but every vertex is somewhere in it.
        SavedGroup[] communities = [.. Communities.Where(community => community.Level == level)];
        IEnumerable<string> all = Communities.SelectMany(community => community.Members).Concat(Unassigned);
        return new(level, communities, [.. all.Except(communities.SelectMany(community => community.Members))]);
    }
}
