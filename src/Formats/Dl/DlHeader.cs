using System.Globalization;
using System.Text.RegularExpressions;

namespace Coterie.Formats.Dl;

/// <summary>What a DL file says before <c>data:</c>.</summary>
internal sealed partial class DlHeader
{
    private readonly InputFile _file;
    private readonly Dictionary<string, List<string>> _labelLines = [];

    /// <summary>Reads the lines up to the data.</summary>
    public DlHeader(InputFile file, DlLines lines)
    {
        _file = file;
        List<string>? labels = null;
        while (true)
        {
            string line = lines.Next() ?? throw file.Error("it has no 'data:', as a DL file must");
            file.Keep(4 * InputFile.SizeOf(line));
            Match section = Section().Match(line);
            string before = section.Success ? line[..section.Index] : line;
            if (labels is null || Embedded().IsMatch(before) || FormatSetting().IsMatch(before))
            {
                ReadSettings(before, lines.Number);
            }
            else if (before.Trim().Length > 0)
            {
                labels.Add(before.Trim());
            }

            string after = section.Success ? line[(section.Index + section.Length)..].Trim() : "";
            if (section.Groups["data"].Success)
            {
                FirstData = after;
                return;
            }

            if (section.Success)
            {
                labels = after.Length > 0 ? [after] : [];
                _labelLines[KindOf(section)] = labels;
            }
        }
    }

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    public int Matrices { get; private set; } = 1;

    /// <summary>In lower case and spelt out, such as <c>edgelist1</c>.</summary>
    public string Format { get; private set; } = "fullmatrix";

    public bool HasDiagonal { get; private set; } = true;

    public bool EmbedsRowLabels { get; private set; }

    public bool EmbedsColumnLabels { get; private set; }

    /// <summary>What follows <c>data:</c> on its line.</summary>
    public string FirstData { get; }

    public bool IsTwoMode => Rows != Columns || Format.EndsWith('2') || (GivesSides && !HasSameLabels);

    public List<string> RowLabels => LabelsOf("row", Rows);

    public List<string> ColumnLabels => LabelsOf("col", Columns);

    private bool GivesSides { get; set; }

    private bool HasSameLabels => RowLabels.Count > 0 && RowLabels.SequenceEqual(ColumnLabels);

    private static string KindOf(Match match) => match.Groups["kind"].Value.ToLowerInvariant() is { Length: >= 3 } kind ? kind[..3] : "";

    /// <summary>Labels with blanks in them need no quotes if each has a line of its own.</summary>
    private List<string> LabelsOf(string kind, int count)
    {
        List<string> lines = _labelLines.GetValueOrDefault(kind) ?? _labelLines.GetValueOrDefault("") ?? [];
        List<string> words = [.. lines.SelectMany(DlLines.Split)];
        if (words.Count > count && count > 0)
        {
            words = lines.Count == count
                ? lines.ConvertAll(line => line.Trim('"', ','))
                : [.. lines.SelectMany(line => line.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];
        }

        return words.Count <= count || count == 0 ? words : throw _file.Error($"it has {words.Count} labels for {count} vertices");
    }

    private void ReadSettings(string text, long line)
    {
        foreach (Match size in Size().Matches(text))
        {
            string key = size.Groups[1].Value.ToLowerInvariant();
            int value = int.TryParse(size.Groups[2].Value, CultureInfo.InvariantCulture, out int number)
                ? number
                : throw _file.ErrorAt(line, $"{SafeText.Quote(size.Value)} is too large", overLimit: true);
            Rows = key is "n" or "nr" ? value : Rows;
            Columns = key is "n" or "nc" ? value : Columns;
            Matrices = key == "nm" ? value : Matrices;
            GivesSides |= key == "nr";
        }

        if (FormatSetting().Match(text) is { Success: true } format)
        {
            Format = format.Groups[1].Value.ToLowerInvariant() switch
            {
                "fm" or "fullmatrix" => "fullmatrix",
                "uh" or "upperhalf" => "upperhalf",
                "lh" or "lowerhalf" => "lowerhalf",
                "el1" or "edgelist1" or "edgelist" => "edgelist1",
                "el2" or "edgelist2" => "edgelist2",
                "nl1" or "nodelist1" or "nodelist" => "nodelist1",
                "nl2" or "nodelist2" => "nodelist2",
                var other => throw _file.ErrorAt(line, $"the DL format {SafeText.Quote(other)} is not read; export it as edgelist1"),
            };
        }

        HasDiagonal &= !NoDiagonal().IsMatch(text);
        foreach (Match embedded in Embedded().Matches(text))
        {
            EmbedsRowLabels |= KindOf(embedded) is "" or "row";
            EmbedsColumnLabels |= KindOf(embedded) is "" or "col";
        }
    }

    [GeneratedRegex(@"\b((?<data>data)|((?<kind>row|col|column|matrix|level)\s+)?labels)\s*:", RegexOptions.IgnoreCase)]
    private static partial Regex Section();

    [GeneratedRegex(@"\b((?<kind>row|col|column|matrix|level)\s+)?labels\s*=?\s*embedded\b:?", RegexOptions.IgnoreCase)]
    private static partial Regex Embedded();

    [GeneratedRegex(@"\b(n|nr|nc|nm)[\s=]+([0-9]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Size();

    [GeneratedRegex(@"\bformat[\s=]+(\w+)", RegexOptions.IgnoreCase)]
    private static partial Regex FormatSetting();

    [GeneratedRegex(@"\bdiagonal[\s=]+(absent|no)\b", RegexOptions.IgnoreCase)]
    private static partial Regex NoDiagonal();
}
