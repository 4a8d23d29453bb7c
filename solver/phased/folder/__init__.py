"""A programme with its students as a folder of CSV files, and the results likewise."""

from solver.phased.folder.dataset import Dataset
from solver.phased.folder.reading import read_files, read_folder
from solver.phased.folder.writing import files_of, write_folder

__all__ = ["Dataset", "files_of", "read_files", "read_folder", "write_folder"]
