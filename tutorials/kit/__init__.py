"""The code behind mark.py and questions.py, which are tools for lecturers."""
