using System.Globalization;
using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Formats;

namespace Coterie.Engine.Events;

/// <summary>What a graph remembers of its import, and how later files are held against that.</summary>
internal static class Readings
{
    /// <param name="file">Has been read.</param>
    public static GraphReading Remember(ReadingOptions given, InputFile file, bool weighted)
    {
        ReadingOptions options = given with
        {
            FileName = null,
            AttributeTypes = null,
            TermSeparator = null,
            NoIndex = false,
            KeepAttributes = false,
        };
        if (file.Table is { } table)
        {
            options = options with
            {
                SourceColumn = NameOf(table.Source),
                TargetColumn = NameOf(table.Target),
                WeightColumn = weighted && table.Weight is { } weight ? NameOf(weight) : null,
                TimeColumn = table.Time is { } time ? NameOf(time) : options.TimeColumn,
                DateOrder = table.DateOrder ?? options.DateOrder,
            };
        }

        return new(options, weighted, file.Table, file.Sides);

        string NameOf(int column) =>
            column < table.Titles.Length && table.Titles[column].Length > 0
                ? table.Titles[column]
                : (column + 1).ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>Whether a release that forgets the reading would make later appends wrong.</summary>
    public static bool HasRules(GraphReading? reading) => reading is not null && OptionSet.ChangedAndNewer(reading.Options).Any();

    /// <summary>A note for an import under an old name. Null if it is read as the last was, or if that is not known.</summary>
    public static string? NoteDifferences(GraphReading? last, GraphReading? next)
    {
        if (last is null || next is null)
        {
            return null;
        }

        // Columns can be compared only where both files have titles for them.
        bool haveTitles = last.Table?.Titles.Length > 0 && next.Table?.Titles.Length > 0;
        string[] columns = haveTitles ? ["sourceColumn", "targetColumn", "weightColumn"] : [];
        string[] differences =
        [
            .. from name in (string[])[.. columns, "unweighted", "where", "repeats", "twoMode", "timeColumn", "window"]
               let option = OptionSet.Of(typeof(ReadingOptions)).Find(name)!
               let before = option.Get(last.Options)
               let now = option.Get(next.Options)
               where !Equals(before, now)
               select $"{option.Flag} was {Show(before)} and is {Show(now)}",
        ];
        return differences.Length == 0 ? null : $"The file is read differently from the last import: {string.Join("; ", differences)}.";
    }

    /// <summary>Refuses the options of an append that only an import can change.</summary>
    public static void CheckAppend(ReadingOptions given, GraphReading? reading)
    {
        ReadingOptions own = reading?.Options ?? new() { Repeats = given.Repeats };
        foreach ((OptionInfo option, object value) in OptionSet.Changed(given))
        {
            bool differs = option.Name switch
            {
                "attributeTypes" or "termSeparator" or "noIndex" or "keepAttributes" =>
                    throw new CoterieException(ErrorCodes.InvalidOption, $"{option.Flag} is for an import, and not for an append."),
                "window" => RowRules.Of(given, weighted: true).Window != RowRules.Of(own, weighted: true).Window,
                "repeats" => given.Repeats != (own.Repeats ?? (reading!.Weighted ? "sum" : null)),
                "twoMode" => !own.TwoMode,
                "timeColumn" => own.TimeColumn is null,
                "weightColumn" => own.Unweighted || own.Repeats == "count" || (own.Window is not null && !reading!.Weighted),
                _ => false,
            };
            if (differs)
            {
                throw new CoterieException(
                    ErrorCodes.InvalidOption,
                    $"The graph was not imported with {option.Flag}{(value is bool ? "" : " " + Show(value))}, " +
                    "and an append keeps its rules; import it again to change them.");
            }
        }
    }

    private static string Show(object? value) => value switch
    {
        null or false => "not given",
        true => "given",
        _ => SafeText.Quote((string)value),
    };
}
