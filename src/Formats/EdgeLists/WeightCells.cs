using System.Text;
using System.Text.RegularExpressions;
using Coterie.Formats.Text;

namespace Coterie.Formats.EdgeLists;

/// <summary>Reads the weights of one table, which may have decimal points or decimal commas, but not both.</summary>
/// <param name="commaIsDecimal">Whether the table has shown that 1,234 is not a thousand and more.</param>
internal sealed partial class WeightCells(InputFile file, bool commaIsDecimal)
{
    private long _pointLine;
    private long _commaLine;

    public static bool HasPlainDecimalComma(string cell) => cell.Contains(',') && Numbers.IsNumeric(cell) && !MayMarkThousands(cell);

    /// <summary>The weight in NetworkX's edge data, such as <c>{'weight': 2}</c>. Empty if it has none.</summary>
    /// <param name="cells">The data, as the table's separator has cut it up.</param>
    public static byte[] FromDictionary(string[] cells)
    {
        string data = string.Join(", ", cells).Replace(":, ", ": ", StringComparison.Ordinal);
        return Encoding.UTF8.GetBytes(DictionaryWeight().Match(data).Groups[1].Value);
    }

    public double Parse(ReadOnlySpan<byte> cell, long line)
    {
        if (cell.Contains((byte)','))
        {
            return ParseWithComma(cell, line);
        }

        if (_pointLine == 0 && cell.Contains((byte)'.'))
        {
            _pointLine = line;
            CheckOneStyle(line);
        }

        return Numbers.ParseWeight(cell, file, line);
    }

    /// <summary>A method of its own, so that regular expressions are loaded only for a table with commas in its weights.</summary>
    private static bool MayMarkThousands(string cell) => Grouped().IsMatch(cell);

    private double ParseWithComma(ReadOnlySpan<byte> cell, long line)
    {
        string text = Encoding.UTF8.GetString(cell);
        if (MayMarkThousands(text) && !(commaIsDecimal && Numbers.IsNumeric(text)))
        {
            throw file.ErrorAt(
                line, $"the comma in the weight {SafeText.Quote(cell)} may mark thousands; write it without, or use --unweighted");
        }

        double weight = Numbers.ParseWeight(Encoding.UTF8.GetBytes(text.Replace(',', '.')), cell, file, line);
        if (_commaLine == 0)
        {
            _commaLine = line;
            CheckOneStyle(line);
            file.Note($"A comma in a weight, as in {SafeText.Quote(cell)} on line {line}, was read as a decimal point.");
        }

        return weight;
    }

    private void CheckOneStyle(long line)
    {
        if (_pointLine > 0 && _commaLine > 0)
        {
            throw file.ErrorAt(
                line, $"the weight on line {_commaLine} has a comma and that on line {_pointLine} a point, so one may mark thousands");
        }
    }

    [GeneratedRegex(@"^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex("""["']?\bweight["']?\s*:\s*(?:np\.\w+\()?([^,})\s]+)""")]
    private static partial Regex DictionaryWeight();
}
