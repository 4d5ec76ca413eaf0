using System.Text;
using Coterie.Formats.Tables;
using Coterie.Formats.Text;

namespace Coterie.Formats.Containers;

/// <summary>Writes the parts of a table end to end, with the header of only the first.</summary>
internal sealed class PartJoiner(InputFile whole, Stream output)
{
    private byte[]? _header;
    private string? _tableFormat;

    public void Add(InputFile part, string name)
    {
        using LineReader lines = new(part);
        if (!lines.Next())
        {
            return;
        }

        bool hasHeader = part.HasHeader || NamesBothEnds(Encoding.UTF8.GetString(lines.Line));
        bool repeatsHeader = hasHeader && lines.Line.AsSpan().SequenceEqual(_header);
        if (output.Position == 0)
        {
            _header = hasHeader ? [.. lines.Line] : null;
            _tableFormat = part.TableFormat;
        }
        else if (part.TableFormat != _tableFormat || (hasHeader && !repeatsHeader))
        {
            throw whole.Error($"the part {SafeText.Quote(name)} has other columns than the first");
        }

        if (!repeatsHeader)
        {
            Write(lines.Line);
        }

        while (lines.Next())
        {
            Write(lines.Line);
        }

        foreach (string note in part.Notes)
        {
            whole.Note(note);
        }
    }

    private static bool NamesBothEnds(string line) =>
        line is not ['{' or '[', ..] && ColumnNames.HasBothEnds(line.Split([',', ';', '\t', '|', ' ']));

    private void Write(ReadOnlySpan<byte> line)
    {
        output.Write(line);
        output.WriteByte((byte)'\n');
        if (output.Position > whole.Limits.UnpackedBytes)
        {
            throw whole.TooLargeUnpacked();
        }
    }
}
