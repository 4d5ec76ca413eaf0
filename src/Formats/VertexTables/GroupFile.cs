using System.Text.RegularExpressions;
using Coterie.Formats.Graphs;
using Coterie.Formats.Json;
using Coterie.Formats.Registry;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.VertexTables;

/// <summary>Groups of vertices: as pairs of a vertex and a group, or as one group a line, which may start with the group's name.</summary>
internal static partial class GroupFile
{
    /// <param name="layout"><c>pairs</c>, <c>groups</c> or <c>named-groups</c>, or null to work it out.</param>
    /// <param name="ungrouped">For a file of results: gets the vertices whose group is blank, and the file may have no others.</param>
    public static List<List<string>> Read(InputFile file, string? layout, List<string>? ungrouped = null)
    {
        FormatCandidate likeliest = FormatDetector.Rank(FileStart.Of(file))[0];
        if (likeliest is { Evidence: >= Evidence.Syntax, Format.ResemblesTable: false })
        {
            throw file.Error(likeliest.Format is JsonFormat
                ? "it is JSON, not a table with a vertex and its group, or a group, on each line"
                : "it is a graph, not a table of groups; 'coterie graphs attributes export' writes a graph's attributes as a table");
        }

        TableSample sample = TableSample.Take(file, null);

        // Where most vertices have no group, only the header shows the separator.
        if (sample.Body is [{ Cells: [var line] }, ..] && line.IndexOfAny([',', ';']) is >= 0 and int place
            && NamesBothColumns(sample.Body[0] with { Cells = line.Split(line[place]) }))
        {
            sample = TableSample.Take(file, line[place] == ',' ? "comma" : "semicolon");
        }

        IReadOnlyList<SampleRow> body = sample.Body.Count > 0 ? sample.Body : throw file.Error("it is empty");
        SampleRow? header = layout is null or "pairs" ? body.Take(10).FirstOrDefault(NamesBothColumns) : null;
        bool isOneColumn = layout is null;
        layout ??= header is not null ? "pairs" : Guess(file, body, Advise);
        header ??= layout == "pairs" && LooksLikeHeader(body) ? body[0] : null;
        if (header is not null && !NamesBothColumns(header))
        {
            file.Note($"Line {header.Line} of the groups was taken for a header.");
        }

        Dictionary<string, List<string>> groups = [];
        (int vertexColumn, int groupColumn) = header is not null && NamesBothColumns(header)
            ? (Array.FindIndex(header.Cells, VertexWord().IsMatch), Array.FindIndex(header.Cells, GroupWord().IsMatch))
            : (0, 1);
        using RowReader row = new(file, sample.Separator);
        while (row.Next())
        {
            if (row.Line < body[0].Line || row.Line <= header?.Line || (row.HasCommentMark && row[0] is [_] or [_, (byte)' ', ..]))
            {
                continue;
            }

            isOneColumn &= row.Count == 1 && header is null;
            if (layout != "pairs")
            {
                groups[$"{row.Line}"] = [.. row.ToArray().Skip(layout == "groups" ? 0 : 1).Where(name => name.Length > 0)];
            }
            else if (row[vertexColumn].IsEmpty || row.Count > (header?.Cells.Length ?? 2) || (header is null && row.Count < 2))
            {
                throw file.ErrorAt(row.Line, Advise("it is not a vertex and its group", "groups reads one group a line"));
            }
            else if (!row[groupColumn].IsEmpty)
            {
                // A label that was pasted from a web page may differ only by a no-break space.
                string group = row.Text(groupColumn).Replace('\u00A0', ' ').Trim();
                groups.TryAdd(group, []);
                groups[group].Add(row.Text(vertexColumn));
            }
            else
            {
                ungrouped?.Add(row.Text(vertexColumn));
            }
        }

        return isOneColumn ? throw file.Error("it has only one column, and a line needs a vertex and its group, or the members of a group")
            : groups.Count > 0 || ungrouped?.Count > 0 ? [.. groups.Values]
            : throw file.Error("it has no groups");

        // No flag chooses the layout of results.
        string Advise(string what, string otherLayout) => ungrouped is null ? $"{what}; --truth-format {otherLayout}" : what;
    }

    public static bool IsVertexWord(string title) => VertexWord().IsMatch(title);

    private static bool NamesBothColumns(SampleRow row) => row.Cells.Any(VertexWord().IsMatch) && row.Cells.Any(GroupWord().IsMatch);

    private static string Guess(InputFile file, IReadOnlyList<SampleRow> body, Func<string, string, string> advise)
    {
        if (body.Count(row => row.Cells.Length == 2) > 0.9 * body.Count)
        {
            if (body.Select(row => row[1]).Distinct().Count() == body.Count)
            {
                file.Note(advise("Each line was taken for a vertex and its group", "groups reads it as a group of two") + ".");
            }

            return "pairs";
        }

        HashSet<string> memberStems = [.. body.SelectMany(row => row.Cells.Skip(1)).Select(Stem)];
        string[] firstStems = [.. body.Select(row => Stem(row[0])).Distinct()];
        bool named = !firstStems.Any(memberStems.Contains) && (memberStems.Count == 1 || (firstStems.Length == 1 && body.Count > 1));
        if (named || !memberStems.SetEquals(firstStems))
        {
            file.Note(named
                ? advise("Each line was taken for a group's name and its members", "groups reads the first as a member too") + "."
                : advise("Each line was taken for the members of a group", "named-groups reads the first as its name") + ".");
        }

        return named ? "named-groups" : "groups";

        static string Stem(string name) => name.TrimEnd("0123456789".ToCharArray());
    }

    private static bool LooksLikeHeader(IReadOnlyList<SampleRow> body) =>
        body.Count > 1 && !body[0].Cells.Any(Numbers.IsNumeric) && body.Skip(1).All(row => row[1] != body[0][1])
        && (body[0].Cells.Any(cell => VertexWord().IsMatch(cell) || GroupWord().IsMatch(cell))
            || Enumerable.Range(0, 2).Any(column => body.Skip(1).All(row => Numbers.IsNumeric(row[column]))));

    [GeneratedRegex(@"^((vertex|node|member|user|person)[ _-]?(id|name)?|id|name)$", RegexOptions.IgnoreCase)]
    private static partial Regex VertexWord();

    [GeneratedRegex(@"^(group|community|cluster|class|label|truth|department|category|circle|club)[ _-]?(id|name)?$", RegexOptions.IgnoreCase)]
    private static partial Regex GroupWord();
}
