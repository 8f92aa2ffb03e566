"""Writing tables with other makers' libraries."""

import docx
import openpyxl
import xlwt
from odf import opendocument, table, text


def write_workbook(path, rows):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
    elif path.suffix == ".xls":
        sheet = (book := xlwt.Workbook()).add_sheet("一")
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(line, column, cell)
    elif path.suffix == ".docx":
        grid = (book := docx.Document()).add_table(0, len(rows[0]))
        for row in rows:
            for cell, value in zip(grid.add_row().cells, row, strict=True):
                cell.text = str(value)
    else:
        (book := opendocument.OpenDocumentSpreadsheet()).spreadsheet.addElement(sheet := table.Table(name="一"))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row:
                line.addElement(cell := table.TableCell(valuetype="string"))
                cell.addElement(text.P(text=str(value)))
    book.save(str(path))
