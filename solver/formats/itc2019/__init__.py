"""The XML format of the International Timetabling Competition 2019."""
