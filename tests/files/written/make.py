"""Write the fixtures of this folder with the real programs. README.md says when to run it."""

import shutil
import subprocess
import tempfile
from pathlib import Path

R_PROGRAM = """
t <- data.frame(level = -1:1, value = c(-1.5, 0, 1234.25),
                up = c(0.4, 0.005, NA), down = c(NA, 0.25, 0.3))
write.csv(t, "r-write-csv.csv")
write.csv2(t, "r-write-csv2.csv")
write.table(t, "r-write-table.txt")
write.table(t, "r-write-table-tabs.txt", sep = "\\t")
write.table(t, "r-write-table-commas.csv", sep = ",", na = "")
write.table(t, "r-write-table-unquoted.txt", sep = "\\t", quote = FALSE)
write.csv(unname(as.matrix(t)), "r-matrix.csv")
write.csv(data.frame(Level = 0, Value = 1, "Up (%)" = 0.5, "Down (%)" = 0.2), "r-lost-unit.csv")
"""
ROWS = [(-1, -1.5, 0.4, None), (0, 0, 0.005, 0.25), (1, 1234.25, None, 0.3)]
MONEY = {
    "dollars": '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)',
    "euros": "#,##0.00\\ [$EUR-407]",
    "reais": "[$R$-416]\\ #,##0.00",
}


def write_report(file, money):
    """A table with a title, a note beside it, a total and a source."""
    import xlsxwriter

    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        amount, percent = (book.add_format({"num_format": code}) for code in (money, "0.0%"))
        sheet.set_column(0, 5, 16)
        sheet.merge_range("A1:D1", "Holding costs, 2025", book.add_format())
        sheet.write_row("A3", ["Level", "Value", "Up (%)", "Down (%)"])
        for row, cells in enumerate(ROWS, 3):
            for column, style in enumerate([None, amount, percent, percent]):
                sheet.write(row, column, cells[column], style)
        sheet.write("E5", "the start")
        sheet.write("A7", "Total")
        sheet.write_formula("B7", "=SUM(B4:B6)", amount, 1232.75)
        sheet.write("A9", "Source: own figures")


def write_formulas(file, engine):
    import pandas as pd

    frame = pd.DataFrame({"level": [0, 1], "value": ["=20+2*A2", "=20+2*A3"]})
    frame.to_excel(file, index=False, engine=engine)


def convert(source, target, form, profile):
    with tempfile.TemporaryDirectory() as folder:
        options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", "--outdir", folder]
        subprocess.run(
            ["soffice", *options[:2], "--convert-to", form, *options[2:], source], check=True
        )
        shutil.move(next(Path(folder).iterdir()), target)


def main(scratch):
    subprocess.run(["Rscript", "-"], input=R_PROGRAM, text=True, check=True)
    write_formulas("xlsxwriter-formulas.xlsx", "xlsxwriter")
    write_formulas(formulas := scratch / "formulas.xlsx", "openpyxl")
    write_report(report := "xlsxwriter-report.xlsx", MONEY["dollars"])
    profile = scratch / "profile"
    convert(formulas, "libreoffice-formulas.xlsx", "xlsx", profile)
    convert(report, "libreoffice-report.xlsx", "xlsx", profile)
    convert(report, "libreoffice-report.ods", "ods", profile)
    for name, money in MONEY.items():
        write_report(source := scratch / "report.xlsx", money)
        # Commas, quotes, UTF-8 and cells as they are shown: what the dialog offers.
        as_shown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true"
        convert(source, f"libreoffice-{name}.csv", as_shown, profile)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
