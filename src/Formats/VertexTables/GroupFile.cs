using System.Runtime.InteropServices;
using Coterie.Formats.Graphs;
using Coterie.Formats.Json;
using Coterie.Formats.Registry;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.VertexTables;

/// <summary>Groups of vertices: as pairs of a vertex and a group, or as one group a line, which may start with the group's name.</summary>
public sealed class GroupFile
{
    private readonly InputFile _file;
    private readonly bool _isTruth;
    private readonly List<string> _ungrouped = [];
    private readonly TableSample _sample;

    private GroupFile(InputFile file, bool isTruth)
    {
        _file = file;
        _isTruth = isTruth;
        _sample = TakeSample(file);
    }

    private enum LineLayout
    {
        Pairs,
        Groups,
        NamedGroups,
    }

    private IReadOnlyList<SampleRow> Body => _sample.Body;

    /// <param name="layout"><c>pairs</c>, <c>groups</c> or <c>named-groups</c>, or null to work it out.</param>
    public static List<List<string>> Read(InputFile file, string? layout)
    {
        List<SavedGroup> groups = ReadAll(file, layout, isTruth: true).Groups;
        return groups.Count > 0 ? groups.ConvertAll(group => group.Members) : throw file.Error("it has no groups");
    }

    /// <summary>The groups with their labels, and the vertices whose group is blank.</summary>
    /// <param name="isTruth">Whether <c>--truth-format</c> can choose the layout, so that a message may advise it.</param>
    internal static (List<SavedGroup> Groups, List<string> Ungrouped) ReadAll(InputFile file, string? layout, bool isTruth)
    {
        CheckIsTable(file);
        GroupFile reader = new(file, isTruth);
        List<SavedGroup> groups = reader.Read(layout switch
        {
            null => null,
            "pairs" => LineLayout.Pairs,
            "groups" => LineLayout.Groups,
            "named-groups" => LineLayout.NamedGroups,
            _ => throw new ArgumentOutOfRangeException(nameof(layout), layout, "There is no such layout."),
        });
        return groups.Count > 0 || reader._ungrouped.Count > 0 ? (groups, reader._ungrouped) : throw file.Error("it has no groups");
    }

    private static void CheckIsTable(InputFile file)
    {
        FormatCandidate likeliest = FormatDetector.Rank(FileStart.Of(file))[0];
        if (likeliest is { Evidence: >= Evidence.Syntax, Format.ResemblesTable: false })
        {
            throw file.Error(likeliest.Format is JsonFormat or JsonLinesFormat
                ? "it is JSON, not a table with a vertex and its group, or a group, on each line"
                : "it is a graph, not a table of groups; 'coterie graphs attributes export' writes a graph's attributes as a table");
        }
    }

    private static TableSample TakeSample(InputFile file)
    {
        TableSample sample = TableSample.Take(file, null);

        // Where most vertices have no group, only the header shows the separator.
        if (sample.Body is [{ Cells: [var line] }, ..])
        {
            int mark = line.IndexOfAny([',', ';']);
            if (mark >= 0 && NamesBothColumns(line.Split(line[mark])))
            {
                sample = TableSample.Take(file, line[mark] == ',' ? "comma" : "semicolon");
            }
        }

        return sample.Body.Count > 0 ? sample : throw file.Error("it is empty");
    }

    private static bool NamesBothColumns(string[] cells) => cells.Any(HeaderWords.MeansVertex) && cells.Any(HeaderWords.MeansGroup);

    /// <summary>Only a result with all its levels has these three columns. In another table, a level may be anything.</summary>
    private static int? FindLevelColumn(string[] titles)
    {
        string[] plain = Array.ConvertAll(titles, title => title.ToLowerInvariant());
        return plain.Contains("community") && plain.Contains("parent") && plain.Contains("level") ? Array.IndexOf(plain, "level") : null;
    }

    /// <summary>A name without the number at its end.</summary>
    private static string Stem(string name) => name.AsSpan().TrimEnd("0123456789").ToString();

    private List<SavedGroup> Read(LineLayout? chosen)
    {
        if (chosen is null or LineLayout.Pairs
            && Body.Take(TableSample.MostTitleRows).FirstOrDefault(row => NamesBothColumns(row.Cells)) is { } header)
        {
            int vertexColumn = Array.FindIndex(header.Cells, HeaderWords.MeansVertex);
            int groupColumn = Array.FindIndex(header.Cells, HeaderWords.MeansGroup);
            return ReadPairs(header, vertexColumn, groupColumn);
        }

        if (chosen is null && RowsFrom(Body[0].Line).All(row => row.Count == 1))
        {
            throw _file.Error("it has only one column, and a line needs a vertex and its group, or the members of a group");
        }

        LineLayout layout = chosen ?? GuessLayout();
        if (layout != LineLayout.Pairs)
        {
            return ReadGroups(firstMember: layout == LineLayout.NamedGroups ? 1 : 0);
        }

        if (!FirstRowLooksLikeHeader())
        {
            return ReadPairs(header: null, vertexColumn: 0, groupColumn: 1);
        }

        _file.Note($"Line {Body[0].Line} of the groups was taken for a header.");
        return ReadPairs(Body[0], vertexColumn: 0, groupColumn: 1);
    }

    private List<SavedGroup> ReadGroups(int firstMember)
    {
        List<SavedGroup> groups = [];
        foreach (RowReader row in RowsFrom(Body[0].Line))
        {
            string[] cells = row.ToArray();
            groups.Add(new(firstMember > 0 ? cells[0] : null, [.. cells.Skip(firstMember).Where(name => name.Length > 0)]));
        }

        return groups;
    }

    private List<SavedGroup> ReadPairs(SampleRow? header, int vertexColumn, int groupColumn)
    {
        int? levelColumn = header is null ? null : FindLevelColumn(header.Cells);
        Dictionary<(string Label, int? Level), SavedGroup> groups = [];
        foreach (RowReader row in RowsFrom(header is null ? Body[0].Line : header.Line + 1))
        {
            bool hasRightWidth = header is null ? row.Count == 2 : row.Count <= header.Cells.Length;
            if (!hasRightWidth)
            {
                throw _file.ErrorAt(row.Line, WithAdvice("it is not a vertex and its group", "groups reads one group a line"));
            }

            if (row[vertexColumn].IsEmpty)
            {
                throw _file.ErrorAt(row.Line, $"its vertex, in column {vertexColumn + 1}, is blank");
            }

            if (row[groupColumn].IsEmpty)
            {
                _ungrouped.Add(row.Text(vertexColumn));
                continue;
            }

            // A label that was pasted from a web page may differ only by a no-break space.
            string label = row.Text(groupColumn).Replace('\u00A0', ' ').Trim();
            int? level = levelColumn is { } column ? ReadLevel(row, column) : null;
            ref SavedGroup? group = ref CollectionsMarshal.GetValueRefOrAddDefault(groups, (label, level), out _);
            group ??= new(label, [], level);
            group.Members.Add(row.Text(vertexColumn));
        }

        string[] labels = [.. groups.Keys.Select(key => key.Label).Distinct()];
        NoteSimilarLabels(labels);
        NoteWordAmongNumbers(labels);
        return [.. groups.Values];
    }

    private int ReadLevel(RowReader row, int column) => SavedGroup.TryParseNumber(row.Text(column), out int level)
        ? level
        : throw _file.ErrorAt(row.Line, $"its level is {SafeText.Quote(row[column])}, which is not a whole number");

    /// <summary>Such a word is often one for a missing value, as NA is.</summary>
    private void NoteWordAmongNumbers(string[] labels)
    {
        if (labels.Length > 2 && Array.FindAll(labels, label => !label.Any(char.IsAsciiDigit)) is [string word]
            && labels.All(label => label == word || Numbers.IsNumeric(label)))
        {
            _file.Note($"The label {SafeText.Quote(word)} was read as a group, though the others are numbers; a blank means no group.");
        }
    }

    /// <summary>Labels such as Red and red are more often a slip than two groups, but only the user can know.</summary>
    private void NoteSimilarLabels(IEnumerable<string> labels)
    {
        Dictionary<string, string> firstSpellings = new(StringComparer.OrdinalIgnoreCase);
        foreach (string label in labels)
        {
            string bare = label.TrimEnd('.');
            if (!firstSpellings.TryAdd(bare, label))
            {
                _file.Note(
                    $"The labels {SafeText.Quote(firstSpellings[bare])} and {SafeText.Quote(label)} were read as two groups; " +
                    "if they are one, spell them alike.");
                return;
            }
        }
    }

    /// <summary>The reader, at each row from that line on that is no comment.</summary>
    private IEnumerable<RowReader> RowsFrom(long firstLine)
    {
        using RowReader row = new(_file, _sample.Separator);
        while (row.Next())
        {
            bool isComment = row.HasCommentMark && row[0] is [_] or [_, (byte)' ', ..];
            bool isMarkdownFence = row.Count == 1 && row[0].StartsWith("```"u8);
            if (row.Line >= firstLine && !isComment && !isMarkdownFence)
            {
                yield return row;
            }
        }
    }

    private LineLayout GuessLayout()
    {
        if (Body.Count(row => row.Cells.Length == 2) > 0.9 * Body.Count)
        {
            if (Body.Select(row => row[1]).Distinct().Count() == Body.Count)
            {
                NoteGuess("a vertex and its group", "groups reads it as a group of two");
            }

            return LineLayout.Pairs;
        }

        // Names of groups, such as circle0 and circle1, are spelt in another way than their members.
        HashSet<string> memberStems = [.. Body.SelectMany(row => row.Cells.Skip(1)).Select(Stem)];
        string[] firstStems = [.. Body.Select(row => Stem(row[0])).Distinct()];
        bool eitherIsUniform = memberStems.Count == 1 || (firstStems.Length == 1 && Body.Count > 1);
        if (eitherIsUniform && !firstStems.Any(memberStems.Contains))
        {
            NoteGuess("a group's name and its members", "groups reads the first as a member too");
            return LineLayout.NamedGroups;
        }

        if (!memberStems.SetEquals(firstStems))
        {
            NoteGuess("the members of a group", "named-groups reads the first as its name");
        }

        return LineLayout.Groups;
    }

    private bool FirstRowLooksLikeHeader()
    {
        SampleRow first = Body[0];
        SampleRow[] rest = [.. Body.Skip(1)];
        if (rest.Length == 0 || first.Cells.Any(Numbers.IsNumeric) || rest.Any(row => row[1] == first[1]))
        {
            return false;
        }

        return first.Cells.Any(cell => HeaderWords.MeansVertex(cell) || HeaderWords.MeansGroup(cell))
            || rest.All(row => Numbers.IsNumeric(row[0]))
            || rest.All(row => Numbers.IsNumeric(row[1]));
    }

    private void NoteGuess(string meaning, string otherLayout) =>
        _file.Note(WithAdvice($"Each line was taken for {meaning}", otherLayout) + ".");

    /// <summary>No flag chooses the layout of results, so only a file of true groups gets the advice.</summary>
    private string WithAdvice(string what, string otherLayout) => _isTruth ? $"{what}; --truth-format {otherLayout}" : what;
}
