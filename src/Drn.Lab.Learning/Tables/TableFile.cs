using Drn.Lab.Common;
using Drn.Lab.Common.Files;
using Drn.Lab.Common.Text;
using Drn.Lab.Learning.Data;

namespace Drn.Lab.Learning.Tables;

/// <summary>The one way that every command opens a table.</summary>
internal static class TableFile
{
    public const int LimitMegabytes = 500;

    /// <summary>A built-in name wins over a file of that name, which can be reached as <c>./name</c>.</summary>
    public static Table Open(string nameOrPath, TableOptions options)
    {
        if (BuiltInData.Csv(nameOrPath) is string builtIn)
        {
            return FromText(builtIn, nameOrPath, "built-in data", options);
        }

        return Path.Exists(nameOrPath)
            ? FromBytes(InputFile.ReadBytes(nameOrPath, LimitMegabytes), nameOrPath, options)
            : throw new InputException(nameOrPath, "there is no such data file or built-in data set.", $"Check the path, or use one of {Printable.List(BuiltInData.Names)}.");
    }

    public static Table FromBytes(byte[] bytes, string source, TableOptions options)
    {
        if (Workbook.IsOne(bytes))
        {
            (CellGrid grid, string format) = Workbook.Read(bytes, source, options);
            return new Table(grid, options, format);
        }

        (string text, string encoding) = InputFile.Decode(bytes, source);
        return FromText(text, source, encoding, options);
    }

    private static Table FromText(string text, string source, string encoding, TableOptions options)
    {
        (CellGrid grid, char separator) = DelimitedText.Split(text, source, options.Separator);
        return new Table(grid, options, $"{encoding}, {DelimitedText.NameOf(separator)}-separated");
    }
}
