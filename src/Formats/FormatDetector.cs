using System.Text;
using System.Text.RegularExpressions;
using Coterie.Formats.Metis;
using Coterie.Formats.Text;

namespace Coterie.Formats;

/// <summary>Chooses a reader by content and extension, and refuses by name the formats that would be misread as an edge list.</summary>
internal static partial class FormatDetector
{
    private const int OpeningLength = 4096;

    public static string Detect(InputFile file, ReadingHints hints)
    {
        if (BinaryKind(file.ReadHead(8)) is { } binary)
        {
            throw Unsupported(file, binary);
        }

        string opening = ReadOpening(file);
        if (hints.Format is { } chosen)
        {
            return chosen;
        }

        if (ForeignTextKind(opening) is { } foreign)
        {
            throw Unsupported(file, foreign);
        }

        return file.Extension switch
        {
            _ when GmlOpening().IsMatch(opening) => "gml",
            "gml" or "csv" or "tsv" => file.Extension,
            "graph" or "metis" => "metis",
            _ => MetisReader.Recognises(file) ? "metis" : "edges",
        };
    }

    private static InputException Unsupported(InputFile file, string kind) =>
        file.Error($"it is {kind}, and the formats that can be read are edge lists, CSV, TSV, GML and METIS, plain or gzip");

    private static string ReadOpening(InputFile file)
    {
        StringBuilder opening = new();
        using LineReader lines = new(file);
        while (opening.Length < OpeningLength && lines.Next())
        {
            ReadOnlySpan<byte> line = lines.Line.AsSpan().Trim(" \t"u8);
            if (!line.IsEmpty)
            {
                opening.Append(Encoding.UTF8.GetString(line[..Math.Min(line.Length, OpeningLength)])).Append('\n');
            }
        }

        return opening.Length > 0 ? opening.ToString() : throw file.Error("it is empty");
    }

    private static string? BinaryKind(ReadOnlySpan<byte> head) => head switch
    {
        [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => "a zip archive or an Excel workbook",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook",
        [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', (byte)'Y', ..] => "packed with bzip2",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "packed with zstd",
        [0xFD, (byte)'7', (byte)'z', ..] => "packed with xz",
        [0x1F, 0x8B, ..] => "packed with gzip twice",
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => "a Parquet file",
        _ => null,
    };

    private static string? ForeignTextKind(string opening) => ForeignOpening().Match(opening) switch
    {
        { Success: false } => null,
        var match when match.Groups["xml"].Success => "XML, such as GraphML or GEXF, or a web page",
        var match when match.Groups["matrix"].Success => "a Matrix Market file",
        var match when match.Groups["pajek"].Success => "a Pajek file",
        var match when match.Groups["konect"].Success => "a two-mode KONECT file, whose two sides share their numbers",
        var match when match.Groups["json"].Success => "JSON",
        _ => "a DOT file",
    };

    [GeneratedRegex("""\A(?>#.*\n|(Creator|Version|comment)\s+("[^"]*"|[\d.]+)\s*)*graph\s*\[""", RegexOptions.IgnoreCase)]
    private static partial Regex GmlOpening();

    [GeneratedRegex(
        """
        \A( (?<xml><(\?xml|!--|!doctype|graphml|gexf|html))
          | (?<matrix>%%MatrixMarket)
          | (?<konect>%\s*bip\b)
          | (?>%.*\n)*(?<pajek>\*(vertices|network)\b)
          | (?<json>\{\s*"|\[\s*[{\[])
          | (?>(//|\#).*\n|/\*[\s\S]*?\*/\s*)*(strict\s+)?(di)?graph\s*("[^"]*"|\w+)?\s*\{(?!['}]) )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex ForeignOpening();
}
